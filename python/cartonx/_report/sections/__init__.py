"""The tables and sentences on each subject, which the summary, the pages and the workbooks share."""
