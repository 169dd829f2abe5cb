"""The correlation of two channels within cells, once time courses and brightness are taken out."""
