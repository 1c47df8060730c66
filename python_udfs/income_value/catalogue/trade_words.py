"""What carriers call the columns of a book: the trade's words, and the phrases made of them."""

# Each idea, and the words and abbreviations that can stand for it. A word may have several.
WORDS = {
    "filler": "of the at in for is per and or txt cents elected selected chosen contractual actual "
    "person party qty quantity since applied if source record rec master mstr due non",
    "number": "number num no nbr nr nb numb id identifier ident ref reference count cnt npn",
    "key": "key",
    "code": "code cd cde type typ tp ind indicator flag flg desc descr description category cat "
    "class kind basis sw tc",
    "name": "name nm nme",
    "date": "date dt dte dat day on",
    "amount": "amount amt amnt am dollars usd",
    "value": "value val vlu",
    "percent": "percent pct perc percentage pcnt prcnt pctg pc rate rt factor fraction proportion "
    "share",
    "years": "years year yrs yr y",
    "months": "months month mos mths mth mo mnths mon m",
    "unit": "unit uom qualifier qual",
    "current": "current curr cur crnt",
    "original": "original orig initial init",
    "total": "total tot ttl lifetime",
    # Who is concerned.
    "contract": "contract contr cntr cntrct ctrct cont cnt ctr cntrt con policy pol plcy poly plc "
    "certificate cert agreement holding",
    "account": "account acct acc case employee ee participant member mbr",
    "carrier": "carrier carr insurer issuer provider",
    "company": "company co comp cmpny entity",
    "insurance": "insurance ins issuing life ceding legal writing underwriting",
    "distributor": "distributor dist distrib dstr firm dealer bd partner distribution",
    "agency": "agency agcy broker",
    "advisor": "advisor adviser adv advsr agent agt agnt rep representative producer prdcr fa "
    "broker",
    "serving": "servicing svc serv writing selling financial",
    "household": "household hh hhld hshld hhold family",
    "owner": "owner own ownr holder policyholder policyowner",
    "client": "client customer cust payee",
    "state": "state st ste jurisdiction",
    "residence": "residence resident res resid residency home mailing address addr",
    # The lives.
    "annuitant": "annuitant ann annt anntnt annuit annut anntt ant antnt anut annu insured ins "
    "insd life participant member mbr retiree pensioner an pan san can l",
    "primary": "primary prim pri prm prmy pry pr first 1 1st one main pan",
    "secondary": "secondary sec scnd scndry second 2 2nd two joint jt jnt ja j co contingent cntgt "
    "survivor surv ca jann san jl can",
    "joint": "joint jt jnt j",
    "single": "single sngl sgl",
    "spouse": "spouse sps spse sp",
    "lives": "lives life annuitants",
    "birth": "birth dob bth brth bir born bday birthday birthdate bdate bdt bd",
    "death": "death dod dth deceased died decd dec",
    "gender": "gender sex gndr gend gen gdr sx mf",
    "survivor": "survivor surv survivorship survives survr srv srvr srvvr continuation continuance "
    "continuing cont js reversion reversionary",
    # The terms.
    "annuity": "annuity ann anny annty anty annu annuit spia",
    "product": "product prod prd prdct",
    "plan": "plan pln",
    "qualified": "qualified qual qualification qlfd qlfy registration",
    "tax": "tax irs",
    "fund": "fund funds money market mkt",
    "status": "status stat sts st stts",
    "issue": "issue iss issued isu open opened doi entry placed purchase purchased purch sale sold "
    "inception incep inc",
    "effective": "effective eff effec efct",
    "payment": "payment pmt pymt pymnt paymt pmnt pay payout pyt pyout po benefit ben bnft py pm "
    "bft bnf income inc incm check installment instalment pension distribution disbursement disb",
    "income": "income inc incm",
    "benefit": "benefit ben bnft bft",
    "modal": "modal mod mdl periodic period regular scheduled sched gross grs future",
    "monthly": "monthly month mthly mnthly mo mth mon",
    "yearly": "annual annualized annualised annl anl ann yearly yrly year yr annum pa",
    "fixed": "fixed fix fxd fv",
    "variable": "variable var fv",
    "frequency": "frequency freq frq frqcy frqncy mode md modality periodicity interval often",
    "how": "how",
    "first": "first 1st frst fst initial init",
    "start": "start strt st starting started starts begin begins beg bgn from commencement "
    "commence commenced comm cmnc",
    "commencement": "commencement annuitization annuitisation annuitized vesting asd acd bcd isd "
    "fpd",
    "end": "end ending expiry exp expiration expire thru through until stop",
    "final": "final",
    "option": "option opt optn opn election settlement sttl",
    "form": "form frm",
    "certain": "certain cert crtn cer crt guarantee guaranteed guar guarant gtd gtee grnt gty pc "
    "cp assured",
    "period": "period per prd perd pd term duration dur length len",
    "increase": "cola increase incr inc escalation esc escal escalator inflation infl indexation "
    "stepup compound",
    "up": "up",
    "cost": "cost",
    "living": "living",
    "adjustment": "adjustment adj",
    "cpi": "cpi",
    "air": "air",
    "assumed": "assumed assum asmd",
    "interest": "interest int investment inv return",
    "change": "change chg chng step adjustment",
    "step": "step",
    "basis": "basis qualifier qual unit type",
    "direction": "direction dir decrease",
    "premium": "premium prem prm deposit consideration contribution invested proceeds funding",
    "purchase": "purchase purch",
    "invest": "investment invested",
    "price": "price",
    "gross": "gross grs",
    "paid": "paid pd made disbursed disbursement received disb",
    "to": "to",
    "cumulative": "cumulative cum cumul accumulated accum itd ltd ptd td lifetime",
    "deferral": "deferral deferred defer before pre",
    "commuted": "commuted commutation",
    "compensation": "compensation comp cmp",
    "actuarial": "actuarial apv",
    "present": "present pv fmv fair reserve rsv",
    "valuation": "valuation val as asof snapshot",
    # One of these makes a column something else than the rest of its header says.
    "other": "net next nxt last lst latest prior previous prev old new ytd mtd qtd remaining "
    "remain rem left beneficiary bene benef bnfcy trustee custodian taxable taxed excluded "
    "exclusion withheld wh federal fed fee charge minimum min maximum max cap floor surrender cash "
    "balance projected estimated expected reported notified notification claim proof received "
    "processed entered created modified updated extract run load signed application anniversary "
    "maturity renewal method bonus rider loan supplemental system batch row line sequence seq "
    "group parent replaced exchange phone cause units invest investment reduction",
    # No value depends on a column with one of these.
    "aside": "name nm address addr street city zip postal phone email ssn tin comment note remark "
    "filler withholding commission bank routing age",
}

# A header says a column if it has every idea before the bracket, and others only from within it.
# `a|b` is either. One that starts with ? counts only if no plainer header takes the column. One
# that starts with ! is never more than a candidate.
_PERSON = "annuitant primary"
PHRASES = {
    "contract_id": [
        "contract [number annuity]",
        "?account [number annuity serving]",
        "?annuity number",
        "?contract code|key",
        "!number [key]",
    ],
    "carrier": [
        "carrier [name insurance company]",
        "company [name insurance]",
        "?carrier|company code|number [contract insurance]",
    ],
    "distributor": [
        "distributor [name agency serving]",
        "?distributor code|number [agency serving]",
        "!agency [name code number]",
    ],
    "advisor_id": ["advisor number|code [serving primary]", "?advisor [serving]"],
    "household_id": ["household [number code]"],
    "owner_id": ["owner number [contract primary client]", "!client number"],
    "state": [f"state [residence code owner client {_PERSON}]", "?state issue|contract [code]"],
    "product_type": [
        "product [code name annuity household]",
        "?annuity|plan|contract code",
        "?plan [name]",
    ],
    "fund_type": [
        "qualified [code status tax plan fund annuity contract]",
        "tax code|status|fund [plan code]",
        "fund code",
        "?fund",
        "?plan|account code",
    ],
    "contract_status": ["status [contract code annuity payment current]"],
    "issue_date": [
        "issue [date contract annuity original]",
        "contract date",
        "?effective [date contract annuity original]",
        "?start [date contract]",
    ],
    "payout_type": ["fixed|variable [code payment annuity]", "?payment|annuity|product code"],
    "payment_amount": [
        "payment [amount modal current annuity monthly]",
        "?annuity|modal|monthly amount [current annuity modal monthly]",
        "?monthly annuity",
        "!amount",
    ],
    "yearly_payment_amount": [
        "yearly payment [amount gross current annuity total]",
        "?yearly amount|annuity [gross current amount annuity]",
    ],
    "payment_amount_qualifier": ["payment amount unit [annuity code]"],
    "payment_frequency": ["frequency [payment code annuity how paid]", "payment years [number]"],
    "payment_start_date": [
        "start payment|annuity [date payment annuity]",
        "first payment [date annuity]",
        "?first date",
        "commencement [date annuity payment]",
        "income date [annuity]",
        "payment effective [date annuity]",
        "?annuity date",
        "?start [date modal]",
    ],
    "payment_end_date": [
        "certain end [date period payment to]",
        "payment end|final [date certain]",
        "!end [date period]",
    ],
    "payout_option": [
        "option [payment annuity code name]",
        "form [payment annuity code]",
        "certain code",
        "?payment|annuity|plan|contract code [annuity]",
        "?plan|code|payment [payment number]",
    ],
    "lives_type": [
        "lives [code number]",
        "joint [single code lives annuity contract]",
        "?annuity|contract|payment code",
    ],
    **{
        f"{life}_{column}": [
            f"{needed} {idea} [{extra} {allowed}]",
            f"?{vague} {idea} [{extra}]",
        ]
        for life, needed, allowed, vague in [
            ("primary", "", _PERSON, "client"),
            ("secondary", "secondary", "annuitant", "spouse"),
        ]
        for column, idea, extra in [
            ("birth_date", "birth", "date"),
            ("gender", "gender", "code"),
            ("death_date", "death", "date"),
        ]
    },
    "primary_survivor_type": ["primary survivor code [annuitant adjustment]"],
    "secondary_survivor_type": ["survivor code [secondary annuitant adjustment]"],
    "primary_survivor_pct": ["primary survivor [percent annuitant payment adjustment]"],
    "secondary_survivor_pct": [
        "survivor [percent secondary spouse annuitant payment to adjustment]",
        "secondary percent [annuitant payment]",
    ],
    "certain_period": [
        "certain [period years months]",
        "certain years|months [number period payment]",
        "certain period [payment]",
        "?period years|months",
    ],
    "certain_period_qualifier": ["certain|period unit [period code]", "certain period code"],
    "payment_increase_type": ["increase|cpi [code payment option]"],
    "payment_increase_pct": [
        "increase [percent yearly payment fixed up]",
        "step up [percent yearly payment]",
        "cost living [adjustment increase percent]",
    ],
    "assumed_interest_rate_pct": ["air [percent]", "assumed interest|percent [percent]"],
    "payout_change_date": [
        "payment|modal change date [effective]",
        "step date [payment]",
        "!change date",
    ],
    "payout_change_amount": [
        "payment|modal change amount|percent",
        "step amount [payment]",
        "!change amount|percent",
    ],
    "payout_change_qualifier": ["change basis [payment modal amount code]"],
    "payout_change_frequency": ["change frequency [payment code]"],
    "payout_change_direction": ["change|increase direction [payment code]"],
    "premium": [
        "original invest [amount]",
        "premium [amount single total original gross paid cumulative contract annuity]",
        "purchase amount|payment|price [amount total original gross single]",
    ],
    "payments_to_date": [
        "paid total|to|cumulative [payment amount date to total gross issue]",
        "payment to date [total amount paid gross]",
        "payment cumulative [amount paid total gross]",
        "!payment total [amount]",
    ],
    "deferral_death_benefit": ["death benefit [code deferral option income commencement period]"],
    "reported_value": [
        "income value [amount current annuity]",
        "!present [value amount fund gross]",
    ],
    "reported_actuarial_value": ["actuarial [value present amount]"],
    "reported_commuted_value": ["commuted [value amount]"],
    "reported_compensation_value": ["compensation value [amount]"],
    "reported_value_date": [
        "income value date [valuation]",
        "?valuation [date value]",
        "?value date",
    ],
}
