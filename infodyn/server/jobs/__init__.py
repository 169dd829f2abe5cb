"""Searches and fits, run in separate processes. Start at `service.JobService`.

A job waits in the `queue`, then the `pool` hands it to a `worker` process and limits its CPU time.
"""
