"""The page: its layout and the data that it is handed. The code in `assets/js` makes it live."""
