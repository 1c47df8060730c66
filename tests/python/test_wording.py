from income_value.wording import first_few, unknown


def test_a_long_list_is_cut_and_the_rest_counted():
    assert first_few(["a", "b"], most=2) == "a, b"
    assert first_few(["a", "b", "c"], most=2) == "a, b and 1 more"
    assert first_few(["a", "b"], most=2, total=1_502) == "a, b and 1,500 more"


def test_an_unknown_name_gets_the_nearest_or_else_them_all():
    known = ["aum", "shocks"]
    assert unknown("SHOCK", "a group", known) == '"SHOCK" is not a group. Did you mean shocks?'
    assert unknown("x", "a group", iter(known)) == '"x" is not a group. Choose from aum, shocks.'
