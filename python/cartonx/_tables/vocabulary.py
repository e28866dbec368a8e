"""The kinds of table, their fields, and the headers that people give them.

Headers are patterns over a header's key: lower case, without accents, spaces, punctuation or unit.
A field lists its patterns from the surest to the loosest, and the surest that matches wins.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cartonx._tables.values.units import LENGTH, WEIGHT
from cartonx._tables.values.words import PIECES

SIDES = ("length_mm", "width_mm", "height_mm")
DEPTHS = "depths_mm"
"""The lower heights of a multi-depth carton. The field "depth" is one of the sides."""
DIMENSIONS = dict.fromkeys((*SIDES, DEPTHS, "depth", "diameter", "size"), LENGTH) | dict.fromkeys(
    ("weight_kg", "max_weight_kg", "up_to_kg", "tare_kg"), WEIGHT
)
COUNTS = ("quantity", "cancelled", "numerator", "denominator")
"""An export may give a quantity with a part that was cancelled, or in cases with their number of units."""
NUMERIC_FIELDS = frozenset((*DIMENSIONS, *COUNTS, "price"))
ID_FIELDS = ("order_id", "sku", "carton", "mailer", "kit")
PACKING_GROUP = "packing_group"
LINE_FIELDS = ("order_id", "sku", "quantity")


@dataclass(frozen=True, eq=False)
class TableKind:
    name: str
    headers: Mapping[str, tuple[str, ...]]
    required: tuple[str, ...]
    never_blank: tuple[str, ...]
    """Fields without which a row cannot be data, if the table has them."""
    hints: Mapping[str, str]
    """Optional fields, and what in an unknown header suggests that it is that field after all."""
    sheet_names: str
    extras: Mapping[str, str] = field(default_factory=dict)
    """Fields that are returned only if the table has them, and that never cause an error."""

    @property
    def sides(self) -> list[str]:
        return [side for side in SIDES if side in self.required]


_ID = "(?:id|no|nr|num|number|code|ref|reference|key|nummer)"
_NUMBER_OF = "(?:n|no|nro|num|numero|id|ref|reference|referencia|code|cod|codigo)(?:de|del|du|d|dela)?"
_ORDER = "(?:(?:sales|customer)?order|so|auftrags?|bestell|bestellung|pedido|orden|commande)"
_DOCUMENT = (
    "(?:invoice|shipment|delivery|document|transaction|po|purchaseorder|beleg|rechnungs?|lieferschein"
    "|factura|facture)"
)
_PRODUCT = "(?:product|prod|item|article|art|part|material|artikel|produkt|producto|articulo|produit)"
_PRODUCT_ZH = "(?:产品|商品|物料|货品|存货)"
_CARTON = "(?:carton|box|karton|caja|caixa|embalagem|boite|纸箱|箱子|包装箱|箱)"
_QUANTITY = "(?:quantity|quantities|qty|units|pieces|pcs|menge|anzahl|stuck|stueck|cantidad|quantite|qte)"
_HANDLED = "(?:order|ordered|shipped|ship|sold|sales|picked|delivered|line|lineitem|item|product|total)"
_HANDLED_ZH = f"(?:{_PRODUCT_ZH}|订购|订单|订货|购买|销售|发货|出库)"
_WEIGHT = "(?:weight|wt|wgt|masse?|gewicht|peso|poids|重量|重)"
_OF_PRODUCT = (
    f"(?:{_PRODUCT}|{_PRODUCT_ZH}|sku|unit|each|package|packed|pack|pkg|gross|outer|shipping|单件|包装)*"
)
_OF_PRODUCT_AFTER = f"(?:(?:de|del|du)?{_PRODUCT}|each|perunit|unitaire|unitario)?"
_INNER = "(?:inner|inside|internal|interior|innen|interieure?|interna|interno|内部|内径|内)"
_SIZE_WORDS = {
    "length_mm": "length|lenght|len|l|lange|laenge|largo|longitud|longueur|长|长度",
    "width_mm": "width|breadth|w|b|breite|ancho|anchura|largeur|宽|宽度",
    "height_mm": "height|ht|h|hohe|hoehe|alto|altura|hauteur|高|高度",
    "depth": "depth|d|tiefe|profundidad|fondo|profondeur|深|深度",
    "size": "(?:size|dimensions?|dims?|abmessungen|abmessung|masse|grosse|groesse|dimensiones|medidas"
    "|tamano|taille|尺寸|规格|规格尺寸)(?:lx?[wbl]x?h|长x?宽x?高)?|lx?[wb]x?h|长x?宽x?高",
}
_OTHER_SIDE_WORDS = {
    "length_mm": "longestside|laeng|lengte|lunghezza|comprimento|panjang",
    "width_mm": "medianside|breit|breedte|larghezza|largura|lebar",
    "height_mm": "shortestside|hoogte|altezza|tinggi",
    "depth": "thickness|diepte",
}
_UNIT = "(?:units?|uom)(?:ofmeasure)?"
_LENGTH_UNIT = (
    "(?:length|size|dimensions?|dims?)(?:units?|uom)|unitoflength|尺寸单位|长度单位|langeneinheit",
    f"{_OF_PRODUCT}(?:length|size|dimensions?|dimensional|dims?|measurement|linear){_UNIT}|unitofdimensions?|unitdim"
    "|meabm|einheit(?:der)?abmessung",
)
_WEIGHT_UNIT = (
    "weight(?:units?|uom)|unitofweight|重量单位|gewichtseinheit",
    f"{_OF_PRODUCT}(?:weight|wgt|wt|mass){_UNIT}|gewei|unitofwt",
)
_LINES = "(?:(?:sales?)?order|invoice|shipment)?(?:lines?|items?|details?|products?|positions?|variant)+"
_SKU = (
    "sku",
    f"sku{_ID}|(?:{_PRODUCT}|lineitem|variant|seller|merchant)sku|sku编码|{_PRODUCT}{_ID}|stockcode|matnr"
    f"|{_NUMBER_OF}{_PRODUCT}|{_PRODUCT_ZH}(?:型号|编号|编码|代码|货号|番号|id)|货号|料号",
    f"(?:{_LINES}|{_PRODUCT}|stock|master|warehouse|store|shop|your|child|variation)sku(?:{_ID})?|msku"
    "|customlabel(?:sku)?|商家编码",
    f"{_PRODUCT}|{_PRODUCT_ZH}|型号|model{_ID}?|referencia|reference|ref|codigo",
    "ean|upc|gtin|asin|barcode|条码",
    f"{_LINES}(?:{_PRODUCT})?(?:code|number|no|ref|reference)|(?:stock|catalog|catalogue|style|variant){_ID}|fnsku"
    "|codicearticolo|codiceprodotto|varenummer|品番",
)
PRICE = (
    f"(?:unit|{_CARTON})?(?:price|cost|preis|stuckpreis|precio|prix|价格|单价)"
    f"(?:each|unitario|unitaire|per(?:unit|{_CARTON}))?"
)
BAND_WEIGHT = (
    f"(?:max|maximum|billable|billed|chargeable|package|parcel|shipment|rated)?(?:{_WEIGHT}|upto|notover|bis|to)"
    f"(?:{_WEIGHT}|upto|notover|notexceeding|nottoexceed|bis|to|hasta|jusqua|limit|max|band|break|上限)?"
    "(?:oz|lbs?|ounces|pounds)?(?:or|and)?[0-9]?"
)
_TARE = (
    f"{_CARTON}?(?:tare|tara|leergewicht|eigengewicht|poidsavide|皮重|自重|(?:tare|empty){_CARTON}?{_WEIGHT})"
    f"(?:{_CARTON}|mailer|bag)?"
)
_LOWER = "(?:alt|alternate|alternative|other|lower|additional|extra|variable|adjustable|scored?|cut|cutdown)"
_DEPTHS = (
    f"{_CARTON}?{_INNER}?(?:depths|heights|{_LOWER}{_INNER}?(?:depth|height)s?|multi(?:depths|heights))"
    "|scored(?:at|to)|scored?lines|scoresat|cutdownto|zusatzrillung(?:en)?|hohenrillung(?:en)?"
)
DEPTHS_HINT = "depths|heights|multidepth|multiheight|scored|scores|scoring|scoreline|cutdown|rillung"
_MAILER = (
    "(?:mailer|polymailer|bag|polybag|satchel|envelope|pouch|versandtasche|beutel|sobre|pochette|快递袋)"
)

ORDERS = TableKind(
    name="orders",
    headers={
        "order_id": (
            f"{_ORDER}{_ID}|{_NUMBER_OF}{_ORDER}|(?:销售)?订单(?:号|编号|编码|号码|id)",
            f"{_ORDER}|订单|单号",
            f"{_DOCUMENT}{_ID}?|{_NUMBER_OF}{_DOCUMENT}|(?:出库|发货)单号|单据编号",
            f"(?:shop|store|channel|marketplace|platform|external|merchant|seller|client|source|outbound)order{_ID}"
            f"|order(?:name|sn)|(?:basket|cart|receipt|sale|packingslip|deliverynote|consignment){_ID}|incrementid"
            "|vbeln|salesdoc(?:ument)?|bestelnummer|(?:numero)?ordine|nopesanan|注文番号|受注番号",
        ),
        "sku": _SKU,
        "quantity": (
            f"(?:{_HANDLED}?{_QUANTITY}{_HANDLED}?|(?:bestell|liefer|auftrags)menge|stuckzahl|stk|unidades"
            f"|cant|cantidadpedida|(?:quantite|qte)commandee|{_HANDLED_ZH}?(?:数量|件数))"
            f"(?:{PIECES}|stuck)?",
            "count",
            f"{_LINES}{_QUANTITY}(?:ordered|sold)?|{_QUANTITY}(?:purchased|packed|fulfilled|dispatched|invoiced)"
            f"|(?:purchased|packed|pick|fulfilled|dispatched|delivery|invoiced?|net){_QUANTITY}|(?:net)?itemssold"
            "|aantal|antal|quantita|quantidade|qtde?|jumlah|個数",
        ),
        "cancelled": (),
    },
    required=("sku",),
    never_blank=("sku", "order_id", "quantity"),
    hints={
        "order_id": f"^(?!.*(?:line|item|pos)).*(?:order|auftrag|bestell|pedido|commande|订单)"
        f".*(?:{_ID}|号)$",
        "quantity": "quant|qty|qnt|menge|anzahl|cantidad|数量|units|pieces|pcs",
    },
    sheet_names="order|sales|auftrag|bestell|pedido|commande|订单",
    extras={
        "zone": "(?:shipping|ship|delivery|freight|carrier|rate|postal|destination|usps|ups|fedex|versand)?zon[ea]"
    },
)
PRODUCTS = TableKind(
    name="products",
    headers={
        "sku": (*_SKU, "id|code|编号|编码", "name|productname|itemname"),
        **{
            name: (
                f"{_OF_PRODUCT}(?:{words}){_OF_PRODUCT_AFTER}",
                f"{_OF_PRODUCT}(?:net|ship|variant|tsdimensions)?(?:{words}|{_OTHER_SIDE_WORDS.get(name, words)})",
            )
            for name, words in _SIZE_WORDS.items()
        },
        "weight_kg": (
            f"{_OF_PRODUCT}(?:brutto|stuck)?{_WEIGHT}(?:gross|brutto|bruto|brut)?{_OF_PRODUCT_AFTER}|毛重|单重",
            f"{_OF_PRODUCT}(?:(?:net|netto){_WEIGHT}|{_WEIGHT}(?:net|netto|neto)|净重)",
            f"brgew|berat|vikt|(?:ship|variant|actual){_WEIGHT}",
            "ntgew",
        ),
        "diameter": (
            f"{_OF_PRODUCT}(?:diameter|diam?|durchmesser|diametro|diametre|ø|直径){_OF_PRODUCT_AFTER}",
        ),
        "upright": ("(?:keep|is)?upright(?:only)?|this(?:side|way)up|aufrecht|stehend|debout|直立|不可倒置",),
        "length_unit": _LENGTH_UNIT,
        "width_unit": (f"{_OF_PRODUCT}width{_UNIT}",),
        "height_unit": (f"{_OF_PRODUCT}height{_UNIT}",),
        "weight_unit": _WEIGHT_UNIT,
    },
    required=("sku", *SIDES),
    never_blank=("sku",),
    hints={"weight_kg": "weight|wieght|weigth|gewicht|peso|poids|重量", "upright": "upright"},
    sheet_names="product|item|sku|artikel|produkt|articulo|produit|产品|商品",
    extras={
        "fragile": "(?:is)?(?:fragile?|breakable)|zerbrechlich|易碎品?",
        "mailer": "(?:is|can|allow|use|shipin|shipsin)?(?:poly)?mailer(?:ok|allowed|eligible)?|baggable",
        "own_box": "(?:ships?in|shipsinits|has)?own(?:box|carton|container|packaging)|sioc|sipp|ships?alone",
        PACKING_GROUP: "packinggroup",
    },
)
CARTONS = TableKind(
    name="cartons",
    headers={
        "carton": (
            "carton",
            f"{_CARTON}(?:{_ID}|name|type|型号|名称|编号|型)?",
            "name|bezeichnung|nombre|nom|名称|型号",
            f"{_ID}|{'|'.join(_SKU)}",
        ),
        **{
            name: (
                f"{_CARTON}?(?:{_INNER}(?:{words})|(?:{words}){_INNER})",
                f"{_CARTON}?(?:{words})",
                f"{_CARTON}?(?:{words}|{_OTHER_SIDE_WORDS.get(name, words)})(?:d[aeu])?{_CARTON}?",
            )
            for name, words in _SIZE_WORDS.items()
        },
        DEPTHS: (_DEPTHS,),
        "price": (PRICE,),
        "max_weight_kg": (
            f"(?:max|maximum|maximal|maximales|最大)(?:{_WEIGHT}|load|承重|载重)|{_WEIGHT}(?:limit|capacity|max|maximo"
            "|maximum|maximal)|loadlimit|tragkraft|traglast|chargemax|承重|限重|载重",
            f"{_CARTON}?max(?:imum)?(?:contents?|gross|load)?{_WEIGHT}(?:contents?|capacity)?|maxpayload",
        ),
        "length_unit": _LENGTH_UNIT,
        "weight_unit": _WEIGHT_UNIT,
    },
    required=SIDES,
    never_blank=(*SIDES, "size"),
    hints={"price": "price|preis|precio|prix|价", "max_weight_kg": f"max.*{_WEIGHT}"},
    sheet_names="carton|box|karton|caja|boite|箱",
    extras={"tare_kg": _TARE},
)
_FLAT = {
    **_SIZE_WORDS,
    "depth": _SIZE_WORDS["height_mm"],
    "size": f"(?:{_SIZE_WORDS['size']})(?:lx?w|wx?[lh])?",
}
MAILERS = TableKind(
    name="mailers",
    headers={
        "mailer": ("mailer", f"{_MAILER}(?:{_ID}|name|type)?", *CARTONS.headers["carton"][2:]),
        **{
            name: (f"{_MAILER}?(?:usable|{_INNER})(?:flat)?(?:{words})", f"{_MAILER}?(?:flat)?(?:{words})")
            for name, words in _FLAT.items()
            if name != "height_mm"
        },
        "price": (f"{_MAILER}?{PRICE}(?:per{_MAILER})?",),
        **{name: CARTONS.headers[name] for name in ("max_weight_kg", "length_unit", "weight_unit")},
    },
    required=("length_mm", "width_mm", "price"),
    never_blank=("length_mm", "width_mm", "size", "price"),
    hints={"max_weight_kg": CARTONS.hints["max_weight_kg"]},
    sheet_names="mailer|bags?$|satchel|envelope|versandtasche|袋",
    extras={"tare_kg": _TARE},
)
BANDS = TableKind(
    name="freight bands",
    headers={
        "up_to_kg": (
            f"(?:max)?{_WEIGHT}?(?:upto|bis|hasta|jusqua){_WEIGHT}?",
            f"(?:max)?{_WEIGHT}(?:limit|上限)?",
        ),
        "price": (f"{PRICE}|rate|freight|tarif|tarifa|运费",),
    },
    required=("up_to_kg", "price"),
    never_blank=("up_to_kg", "price"),
    hints={},
    sheet_names="band|freight|rate|tarif|fracht|运费",
)
_KIT = "(?:kit|bundle|set|pack|parent|assembly|bom|stuckliste)"
_PART = "(?:component|child|part|member|komponente|componente|composant)"
KITS = TableKind(
    name="kits",
    headers={
        "kit": ("kit", f"{_KIT}(?:sku|{_PRODUCT})?{_ID}?"),
        "sku": (f"{_PART}(?:sku|{_PRODUCT})?{_ID}?", *_SKU),
        "quantity": (*ORDERS.headers["quantity"], f"{_PART}{_QUANTITY}|{_QUANTITY}(?:per|in){_KIT}"),
    },
    required=("kit", "sku"),
    never_blank=("kit", "sku", "quantity"),
    hints={"quantity": ORDERS.hints["quantity"]},
    sheet_names="^kits?$|bundle|^sets?$|^bom$",
)
TABLE_KINDS = (ORDERS, PRODUCTS, CARTONS, MAILERS, BANDS, KITS)

FIELD_BY_NAME = {
    name: name for kind in TABLE_KINDS for name in (*kind.headers, *kind.extras) if name != "depth"
} | {name.rpartition("_")[0]: name for name in DIMENSIONS if "_" in name}
"""What `columns=` may name: each field, with or without its unit."""
EXTRA_FIELDS = frozenset(name for kind in TABLE_KINDS for name in kind.extras)

LOOSE = {
    "quantity": "picked|packed|shipped|ordered|delivered|demand|(?:numberof|noof|num)(?:items|units)|itemcount",
    "carton": f"(?:container|package|packaging)(?:{_ID}|name|type)?|(?:medidas|nome|modelo)(?:d[ae])?{_CARTON}",
}
"""Headers that are taken only if nothing else is, and if their cells bear them out."""
CANCELLED_UNITS = f"{_QUANTITY}(?:cancell?ed|storniert)|(?:cancell?ed|stornierte|storno){_QUANTITY}"
_SENT = "(?:shipped|delivered|fulfilled|dispatched|geliefert|gelieferte)"
SHIPPED_UNITS = f"{_QUANTITY}{_SENT}|{_SENT}{_QUANTITY}"
PRICE_BREAK = f"(?:{PRICE})(?:from|ab|at|qty)?[0-9]+(?:(?:to|bis)[0-9]+)?(?:{PIECES}|plus|ormore)?"
_AS_SHIPPED = ("package|packed|pkg|shipping|gross|outer",)
PREFERRED = {
    "order_id": ("(?:no|nr|num|number|nummer)$",),
    "sku": ("sku$", "(?:no|nr|num|number|nummer|code|番号)$"),
    "quantity": ("shipped|delivered|picked", "^(?:line|item|product)", "^(?:quantity|qty)$", "order"),
    "carton": ("(?:id|code|no)$", "name$"),
    **dict.fromkeys(
        (*SIDES, "weight_kg", "length_unit", "width_unit", "height_unit", "weight_unit"), _AS_SHIPPED
    ),
}
"""Among columns with an equal claim, the one that alone has the first of these that any has."""
NEITHER_ID_NOR_COUNT = (
    "date|datum|time|day|week|month|year|(?:created|updated|paid)(?:at|on)|price|preis|cost|tax|discount|currency"
    "|desc|title|(?:product|item)name|bezeichnung|colou?r|categor|brand|status|country|city|zip|postcode|postal"
    "|note|comment|fragile|mailer|ownbox|packinggroup|^unnamed|^index$"
)
NO_SKU = (
    "date|datum|time|price|preis|cost|amount|total|tax|discount|weight|gewicht|quantity|qty|stock$|status|customer|client"
    "|buyer|user|kunde|store|warehouse|zone|zip|postal|^(?:line|pos|position|row)(?:no|nr|number|id)?$|^unnamed|^index$"
)
"""Headers of columns that are not the sku, however well their values match."""
