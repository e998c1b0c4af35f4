"""The numbers that questionnaires commonly use for no answer, by their count of digits."""


def usual_codes(digits: int) -> set[str]:
    """Those sure enough for `init` to draft as missing: 97 to 99, 777, 888, 9898, -1, -8, -9."""
    codes = {"-" + digit * digits for digit in "89"}
    if digits == 1:
        return codes | {"-1"}
    codes |= {"9" * (digits - 1) + last for last in "789"}
    if digits > 2:
        codes |= {digit * digits for digit in "78"}
    return codes | {"9898"} if digits == 4 else codes


def possible_codes(digits: int) -> set[str]:
    """The usual ones, and those that only deserve a warning: 96, 77, 88, 99.9, 989898, -7, -98."""
    codes = usual_codes(digits) | {"-" + "7" * digits}
    if digits > 1:
        nines = "9" * digits
        codes |= {nines[:-1] + "6", f"{nines}.9", f"{nines}.99"}
    if digits % 2 == 0:
        codes.add("98" * (digits // 2))
    return codes | {"77", "88", "-98"} if digits == 2 else codes
