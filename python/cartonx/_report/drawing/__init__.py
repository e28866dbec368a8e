"""The geometry of the charts and the pictures. The templates turn it into SVG."""
