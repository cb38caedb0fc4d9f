"""The columns that name the tasks and join them."""
