"""What the exports of shops, marketplaces and ERP systems mean, as data."""
