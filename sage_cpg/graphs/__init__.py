"""All that touches Sage."""
