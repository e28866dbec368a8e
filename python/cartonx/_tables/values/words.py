"""Words that stand in cells, beside numbers or in place of them."""

CURRENCY = (
    "[$€£¥₹₩₱฿元円]|(?:r|us|a|au|c|ca|nz|s|hk)\\$|usd|eur|euros?|gbp|cny|rmb|yuan|jpy|yen|chf|cad|aud|brl|mxn|inr"
    "|dollars?|sek|nok|dkk|kr|pln|zł|czk|kč|huf|nzd|sgd|hkd|myr|idr|thb|krw|zar|aed"
)
PIECES = "x|pcs?|pieces?|ea|each|units?|st|stk|stück|uds?|unidades|pi[eè]ces?|件|个|只|台"
ZONE = "zones?|zonen|zonas?|区域|分区"

TOTAL = (
    "(?:grand |sub ?-?)?totals?|sum|summe|gesamt|gesamtsumme|gesamtergebnis|zwischensumme|insgesamt"
    "|totaux|sous-total|total g[eé]n[eé]ral|suma|合计|总计|小计|汇总"
)
YES = frozenset(
    ("true", "t", "yes", "y", "1", "1.0", "x", "ja", "j", "wahr", "si", "sí", "oui", "vrai", "是")
)
NO = frozenset(("false", "f", "no", "n", "0", "0.0", "nein", "falsch", "falso", "non", "faux", "否"))
