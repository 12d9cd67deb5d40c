using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Patients;

/// <summary>What the rows of a file of patients are.</summary>
internal enum PatientRows
{
    /// <summary>One patient in one outcome, under headers of the user's own.</summary>
    Times,
    Adtte,
    Adsl,
    Adae,
}

/// <summary>The header of a table of patients, and the role of each column.</summary>
/// <param name="Kind">What its rows are.</param>
/// <param name="Line">Its line.</param>
/// <param name="Header">Its headings.</param>
internal sealed record PatientHeader(PatientRows Kind, int Line, Header Header)
{
    private static readonly string[] Identifiers =
    [
        "patient",
        "patientid",
        "patientno",
        "patientnumber",
        "subject",
        "subjectid",
        "subjid",
        "participant",
        "participantid",
        "ptid",
        "pid",
        "patid",
        "patno",
        "patnum",
        "ptno",
        "subjno",
        "subjectno",
        "subjectnumber",
        "personid",
    ];
    private static readonly string[] Times =
    [
        "time",
        "timetoevent",
        "timetofirstevent",
        "eventtime",
        "timeatrisk",
        "survivaltime",
        "survtime",
        "futime",
        "aval",
        "tstop",
        "stop",
        "stoptime",
        "exittime",
    ];

    // These say 1 for an event in some hands, and for its absence in others.
    private static readonly string[] Doubtful = ["status", "censor", "cens", "censoring"];

    /// <summary>The roles that a table of counts has too, and that one of patients can give each arm.</summary>
    public static string[] PassedOn { get; } = ["dose", "historical"];

    /// <summary>The roles in a table under headers of the user's own.</summary>
    public static string[] RolesOfTimes { get; } =
    ["trial", "arm", "outcome", "class", "competing", UnitColumn.Role, .. Reading.Roles.OfPatient];

    public OrderedDictionary<string, int> Roles { get; } = [];

    public List<Problem> Problems { get; } = [];

    public int? this[string role] => Roles.TryGetValue(role, out int column) ? column : null;

    public string Of(string role) => Header.Headings[Roles[role]].Text;

    public IEnumerable<string> Texts => Header.Headings.Select(heading => heading.Text);

    public bool Identifies(string header) => Array.Exists(Header.Named(header), Identifies);

    /// <summary>Null unless the sheet's rows are patients: by ADaM's identifier, by the options, or by its headers and many rows for one arm.</summary>
    public static PatientHeader? Find(Sheet sheet, ReadOptions options)
    {
        foreach (var (index, row) in sheet.Rows.Take(Sheet.HeaderRows).Index())
        {
            if (
                (options.HeaderLine is { } line && line != row.Line)
                || row.Cells.Count(cell => !cell.IsEmpty) < 2
                || row.Cells.Count(cell => cell.IsFigure) > 1
            )
            {
                continue;
            }

            var header = new Header(
                Array.ConvertAll(row.Cells, cell => new Heading(cell.Text)),
                sheet.Rows.Slice(index + 1, Math.Min(5000, sheet.Rows.Count - index - 1))
            );
            bool Has(params string[] keys) => Array.Exists(header.Headings, heading => keys.Contains(heading.Key));
            bool IsNamed(string role) => options.Columns.TryGetValue(role, out string? name) && header.Named(name) is not [];
            bool hasSizes = IsNamed("n") || header.Columns.Any(column => HoldsSizes(header, column));
            bool isAsked = Array.Exists(Reading.Roles.OfPatient, IsNamed) && !(hasSizes && options.IsOneOfSeveral);
            var kind =
                !Has("usubjid") ? PatientRows.Times
                : Has("cnsr") || (Has("aval") && !IsNamed("event") && !Has("event"))
                    ? Has("aval") || Has("param") ? PatientRows.Adtte
                        : PatientRows.Times
                : Has("aedecod", "aebodsys", "aeterm", "trtemfl", "astdt") ? PatientRows.Adae
                : Has("trt01a", "trt01p", "saffl", "trtsdt") && !isAsked ? PatientRows.Adsl
                : PatientRows.Times;
            int signs =
                (Has(Identifiers) ? 1 : 0)
                + (Array.Exists(header.Headings, heading => RankTime(heading) is not null) ? 1 : 0)
                + (Has(["event", "censored", "cnsr", .. Doubtful]) ? 1 : 0);
            if (
                Has("usubjid")
                || isAsked
                || (!hasSizes && (signs == 3 || (signs == 2 && RepeatsArms(header, sheet.Rows.Skip(index + 1).Take(5000)))))
            )
            {
                var found = new PatientHeader(kind, row.Line, header);
                found.Assign(options);
                return found;
            }
        }

        return null;
    }

    private bool Identifies(int column) => column == this["patient"] || Identifiers.Append("usubjid").Contains(Header.Headings[column].Key);

    // A patient's N is a tumour's stage, from 0 to 3 or as in N1a. A column of 1 alone is asked about as a table of trials.
    private static bool HoldsSizes(Header header, int column)
    {
        if (header[column].Rank("n") is null || Identifiers.Contains(header[column].Key))
        {
            return false;
        }

        var cells = header.Sample.Select(row => row[column]).Where(cell => !cell.IsUnknown).ToList();
        bool areStages = cells.TrueForAll(cell =>
            cell.Ungrouped <= 3
            || (cell.Ungrouped is null && !cell.Text.Any(letter => letter is > '3' and <= '9') && cell.Text.Any(char.IsLetter))
        );
        return !areStages || cells.TrueForAll(cell => cell.Ungrouped == 1);
    }

    private static int? RankTime(Heading heading) =>
        string.Concat(heading.Words.Where(word => Vocabulary.Unit(word) is null && (word != "in" || heading.Unit is null)))
            .ToLowerInvariant()
            is var rest
        && Times.Contains(rest)
            ? 0
        : rest is "" or "toevent" && heading.Unit is not null && heading.Key.Contains('s') ? 1
        : null;

    // A table of counts has a row or two for one arm's outcome, and does not count in 0 and 1 alone.
    private static bool RepeatsArms(Header header, IEnumerable<Row> rows)
    {
        int[] keys =
        [
            .. header.Columns.Where(column =>
                Array.Exists(["trial", "arm"], role => header.Headings[column].Rank(role) is not null)
                || header.Headings[column].Rank("outcome") < 2
            ),
        ];
        return rows.CountBy(row => string.Join('\n', keys.Select(column => row[column].Text))).Any(same => same.Value > 4)
            && header.Columns.Any(column =>
                (header.Headings[column].Key is "event" or "censored" or "cnsr" || Doubtful.Contains(header.Headings[column].Key))
                    ? 2 * header.Sample.Count(row => row[column].Ungrouped > 2) <= header.Sample.Count
                    : Identifiers.Contains(header.Headings[column].Key)
            );
    }

    private void Assign(ReadOptions options)
    {
        string[] roles = Kind == PatientRows.Times ? RolesOfTimes : [.. AdamVariable.ByKind[Kind].Select(variable => variable.Role)];
        foreach (var (role, name) in options.Columns.Where(column => column.Value is not ("none" or "")))
        {
            if (roles.Contains(role) && Header.Named(name) is [var column])
            {
                Roles[role] = column;
            }
            else if (!options.IsOneOfSeveral && !(PassedOn.Contains(role) && Header.Named(name) is [_]))
            {
                Problems.Add(
                    Problem.OfOption(
                        roles.Concat(PassedOn).Contains(role)
                            ? Say(
                                $"{Flag.Column.Is($"{role}={name}")}: no one column has this header.{Spelling.Suggest(name, Header.Headings.Select(heading => heading.Text))}"
                            )
                            : Say(
                                $"{Flag.Column} {role}: the rows of this file are patients, and have no such role. Theirs are {Spelling.List(roles)}."
                            )
                    )
                );
            }
        }

        bool IsOff(string role) => options.Columns.GetValueOrDefault(role) is "none" or "";
        if (Kind != PatientRows.Times)
        {
            AssignVariables(IsOff);
        }
        else
        {
            Guess(IsOff);
            if (!IsOff("entry"))
            {
                AskOfLateEntry();
            }
        }

        // Without any other column, nothing could tell two trials apart.
        if (this["trial"] is null && !IsOff("trial") && (FreeColumns.Any() || Kind is PatientRows.Adsl or PatientRows.Adae))
        {
            Problems.Add(
                Say(
                    $"no column is recognised as trial (the study's name). Name it with {Flag.Column.Is("trial=HEADER")}. If all patients are of one trial, say so with {Flag.Column.Is("trial=none")}."
                )
            );
        }

        Problems.AddRange(
            Roles
                .Where(role => role.Key != "patient" && Identifies(role.Value))
                .Select(role => $"'{Of(role.Key)}' identifies the patients, and cannot be their {role.Key}. Name another column.")
        );
    }

    private void AssignVariables(Predicate<string> isOff)
    {
        foreach (var variable in AdamVariable.ByKind[Kind].Where(variable => !Roles.ContainsKey(variable.Role)))
        {
            bool mayBeAbsent = !variable.IsRequired || (variable.Role == "trial" && isOff("trial"));
            string[] found = mayBeAbsent && isOff(variable.Role) ? [] : variable.In(name => Header.Named(name) is not []);
            foreach (var (place, name) in found.Index())
            {
                Roles[variable.Role + new string(AdamVariable.Fallback, place)] = Header.Named(name)[0];
                if (Header.Named(name).Length > 1)
                {
                    Problems.Add($"several columns are headed {name}. Rename all but one.");
                }
            }

            if (found is [] && !mayBeAbsent && variable.Role != "trial")
            {
                Problems.Add(
                    Say(
                        $"{Kind.ToString().ToUpperInvariant()} needs the variable {string.Join(" or ", variable.Names)}, and this file has none. Add it, or name its column with {Flag.Column.Is($"{variable.Role}=HEADER")}."
                    )
                );
            }
        }
    }

    private IEnumerable<int> FreeColumns => Header.Columns.Where(column => !Roles.ContainsValue(column));

    private void AskOfLateEntry()
    {
        if (this["entry"] is not null)
        {
            Problems.Add(
                Problem.OfOption(
                    $"{Flag.Column} entry={Of("entry")}: late entry cannot be analysed. Give one row a patient, with the time from their own start. "
                        + $"If the time is that already, say so with {Flag.Column.Is("entry=none")}."
                )
            );
            return;
        }

        var likely = FreeColumns.Where(column => LateEntry.MayBeIn(Header, column, this["time"]));
        foreach (int column in likely.Take(1))
        {
            Problems.Add(
                Say(
                    $"'{Header[column].Text}' looks like the time at which a patient came under observation, and such late entry cannot be analysed. "
                        + $"Give one row a patient, with the time from their own start. If the time is that already, say so with {Flag.Column.Is("entry=none")}."
                )
            );
        }
    }

    private void AskOfWeights()
    {
        bool IsWeight(int column) =>
            (
                Header[column].Key is "count" or "counts" or "freq" or "frequency"
                || Array.Exists(["ipw", "iptw", "ipcw"], Header[column].Has)
            ) && Header.Sample.Exists(row => row[column].StartsAsNumber && row[column].Ungrouped != 1);
        foreach (int column in FreeColumns.Where(IsWeight).Take(1))
        {
            Problems.Add(
                Say(
                    $"'{Header[column].Text}' seems to say for how many patients a row stands, and weights cannot be analysed. "
                        + $"Give one row a patient. If each row is one already, say so with {Flag.Column.Is("weight=none")}."
                )
            );
        }
    }

    private void Guess(Predicate<string> isOff)
    {
        void Take(string role, Func<Heading, int?> rank)
        {
            var best = Header
                .Columns.Where(column => !Roles.ContainsValue(column) && rank(Header.Headings[column]) is not null)
                .GroupBy(column => rank(Header.Headings[column]))
                .MinBy(same => same.Key)
                ?.ToList();
            if (best is [var first, ..] && !isOff(role) && Roles.TryAdd(role, first) && best.Count > 1)
            {
                Problems.Add(
                    Say(
                        $"the columns {Spelling.List(best.Select(column => Header.Headings[column].Text))} could each be {role}. Choose one with {ColumnMap.Option(role, Of(role))}."
                    )
                );
            }
        }

        Take(
            "patient",
            heading =>
                heading.Key == "usubjid" ? 0
                : Identifiers.Contains(heading.Key) ? 1
                : null
        );
        Take("trial", heading => heading.Key == "id" ? null : heading.Rank("trial"));
        Take("patient", heading => heading.Key == "id" ? 0 : null);
        Take("time", RankTime);
        bool hasCensored = this["censored"] is not null;
        Take("event", heading =>
            !hasCensored
            && heading.Key == "event"
            && Header.Sample.Exists(row => PatientFile.IsYes(row[Array.IndexOf(Header.Headings, heading)]) is not null)
                ? 0
                : null
        );
        Take("censored", heading => this["event"] is null && heading.Key is "censored" or "cnsr" ? 0 : null);
        Take("arm", heading => heading.Key is "trta" or "trt01a" ? 1 : heading.Rank("arm"));
        Take("outcome", heading => heading.Rank("outcome"));
        Take("class", heading => this["outcome"] is null ? null : heading.Rank("class"));
        Take("competing", heading => heading.Rank("competing"));
        if (
            this["time"] is { } time
            && Header[time].Unit is null
            && !isOff(UnitColumn.Role)
            && UnitColumn.In(Header, FreeColumns) is { } units
        )
        {
            Roles.TryAdd(UnitColumn.Role, units);
        }

        if (!isOff("weight"))
        {
            AskOfWeights();
        }

        if (this["arm"] is null)
        {
            Problems.Add(
                Say(
                    $"the rows are taken as patients, and no column is recognised as arm (the patient's treatment). Name it with {Flag.Column.Is("arm=HEADER")}."
                )
            );
        }

        string? Named(string role) => this[role] is null ? null : Of(role);
        var doubtful = Array.Find(Header.Headings, heading => Doubtful.Contains(heading.Key));
        if (this["time"] is null || (this["event"] ?? this["censored"]) is null)
        {
            Problems.Add(
                $"the rows are taken as patients, and no column is recognised as {(this["time"] is null ? "time" : "event")}. "
                    + PatientSigns.Advice(Header, Named("time"), Named("event") ?? doubtful?.Text)
            );
        }

        if (this["event"] is not null && this["censored"] is not null)
        {
            Problems.Add(Problem.OfOption($"{Flag.Column} event and {Flag.Column} censored say the same thing. Give one of them."));
        }
    }
}
