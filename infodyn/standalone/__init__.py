"""The dashboard with no server: the file of `infodyn export`, and the page of `infodyn.show`."""
