"""The readers' options, as the controls of step 1 name them."""

from cartonx._base.messages import quoted

LABELS = {
    "decimal": "Decimal mark",
    "length_unit": "Length unit",
    "weight_unit": "Weight unit",
    "sheet": "Sheet of a workbook",
    "encoding": "Encoding",
}
NO_COLUMN, ALL_SHIPPED = "None", "They all shipped"
_ANY_HEADER = "HEADER"


def in_words(name: str) -> str:
    return name.removesuffix("_mm").removesuffix("_kg").replace("_", " ")


def column_label(field: str) -> str:
    return f"{in_words(field).capitalize()} column"


def control_for(option: str, key: str | None, value: str | None) -> str:
    if option == "leave_out":
        return f"the tick box for {quoted(value)} below" if value else f"“{ALL_SHIPPED}” below"
    label = column_label(key) if key else LABELS.get(option, option)
    if value == _ANY_HEADER:
        return f"“{label}” below"
    return f"{NO_COLUMN if value is None else quoted(value)} under “{label}” below"


def names_a_correction(message: str) -> bool:
    return any(f"{label}” below" in message for label in (" column", *LABELS.values()))
