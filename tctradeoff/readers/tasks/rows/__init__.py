"""Which rows make the tasks: totals, headings and repeats do not each make one."""
