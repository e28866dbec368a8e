"""The printed summary, pages and workbooks, made from the data in `_results` alone."""
