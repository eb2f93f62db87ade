"""The compiled kernel. It needs no Sage."""
