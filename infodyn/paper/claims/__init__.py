"""The claims of Mancini, Wiggins, Marsili and Walczak (arXiv:1302.4772), checked one by one.

The paper's values stand here only as the things under test. No search reads them.
"""
