using System.Text;
using CsCheck;

namespace HazardMeta.Tests.Reading;

public class SpellingTests
{
    private static readonly string[] Names = ["006", "Müller, 2019", "O'Neil \"B\"", "=1+1", "1e3", "<b>&", "NA", "x;y"];
    private static readonly string[] Unknown = ["", "NA", "NR", "n/a", ".", "-"];

    private static readonly Gen<Arm> AnyArm =
        from n in Gen.OneOf(Gen.Int[1, 900], Gen.Int[1000, 2_000_000], Gen.Const(3000))
        from y in Gen.Int[0, n]
        from z in Gen.Int[0, n]
        from m in Gen.Int[0, Math.Min(y, z)]
        from hidden in Gen.Int[0, 7]
        from quarters in Gen.Int[1, 800]
        select new Arm(n, y, hidden is 1 or 3 ? null : z, hidden is 2 or 3 ? null : m, quarters / 4.0);

    private static readonly Gen<Trial[]> AnyTrials =
        from count in Gen.Int[1, Names.Length]
        from arms in AnyArm.Array[2 * count]
        select Names.Take(count).Select((name, i) => new Trial(name, arms[2 * i], arms[2 * i + 1])).ToArray();

    [Fact]
    public void Any_valid_table_survives_any_spelling() => ForAll(400, (trials, random) =>
        {
            byte[] bytes = Spell(trials, random);
            var table = Table(bytes);
            Assert.True(table.AllProblems().Count == 0, string.Join('\n', [.. table.AllProblems(), Encoding.UTF8.GetString(bytes)]));
            Assert.Equal(
                trials.Select(trial => (trial.Name, trial.Control, trial.Treatment)),
                table.ToTrialSet().Trials.Select(trial => (trial.Name, trial.Control, trial.Treatment))
            );
            Assert.Equal(TimeUnit.Weeks, table.ToTrialSet().TimeUnit);
        });

    [Fact]
    public void Damaged_bytes_give_trials_or_an_input_error_and_never_a_crash()
    {
        Scratch.RequireTime();
        byte[][] files =
        [
            .. Directory
                .GetFiles(Fixture("files"))
                .Order(StringComparer.Ordinal)
                .Concat([Fixture("extraction.xlsx"), Fixture("extraction.xls"), Fixture("error-values.xls")])
                .Select(File.ReadAllBytes),
        ];
        int refused = 0;
        ForAll(3000, (trials, random) =>
        {
            List<byte> bytes = [.. random.Next(2) == 0 ? files[random.Next(files.Length)] : Spell(trials, random)];
            for (int blows = random.Next(1, 8); blows > 0 && bytes.Count > 1; blows--)
            {
                int at = random.Next(bytes.Count),
                    kind = random.Next(10);
                bytes.RemoveRange(
                    at,
                    kind == 0 ? bytes.Count - at
                        : kind < 3 ? 0
                        : 1
                );
                bytes.InsertRange(at, kind > 7 ? [] : [kind < 5 ? "\",;\n\r\t.-e%9"u8[random.Next(11)] : (byte)random.Next(256)]);
            }

            var failure = Record.Exception(() => Table([.. bytes]).ToTrialSet());
            Assert.True(failure is null or InputException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        });
        Assert.InRange(refused, 1500, 2999);
    }

    // Damage to a zip's bytes mostly stops at its checks, so here it strikes the XML within.
    [Fact]
    public void So_does_damage_within_a_workbook()
    {
        var random = new Random(5);
        string[] pieces = ["9999999999", "-1", "XFE", "<", "/>", "<c/>", "<row/>", "<f/>", " t=\"s\"", " t=\"e\"", "A0:ZZZ9", "", "\""];
        int read = 0;
        for (int i = 0; i < 1500; i++)
        {
            byte[] bytes = Workbooks.Edit(i % 2 == 0 ? "extraction.xlsx" : "files/merged-n.xlsx", (name, xml) =>
            {
                int[] marks = [.. Enumerable.Range(0, xml.Length).Where(at => xml[at] is '"' or '>')];
                return marks is [] || random.Next(5) > 0
                    ? xml
                    : xml.Insert(marks[random.Next(marks.Length)] + 1, pieces[random.Next(pieces.Length)]);
            });
            var failure = Record.Exception(() => Table(bytes));
            Assert.True(failure is null or InputException, failure?.ToString());
            read += failure is null ? 1 : 0;
        }

        Assert.InRange(read, 100, 1400);
    }

    // CsCheck seeds only its first case, so each case is generated from a stream of its own.
    private static void ForAll(uint cases, Action<Trial[], Random> holds)
    {
        for (uint i = 0; i < cases; i++)
        {
            holds(AnyTrials.Generate(new PCG(i, i + 1), null, out _), new Random((int)i));
        }
    }

    private static byte[] Spell(Trial[] trials, Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        bool wide = Pick(false, true),
            comma = Pick(false, true),
            firstRowOnly = Pick(false, true),
            quoteAll = Pick(false, true);
        string delimiter = Pick(",", ";", "\t"),
            newLine = Pick("\n", "\r\n", "\r"),
            pad = Pick("", "", " "),
            countFormat = Pick("0", "0.0", "#,0"),
            control = Pick("control", "Placebo", "COMPARATOR", "0");
        var numbers = new NumberFormatInfo
        {
            NumberDecimalSeparator = comma ? "," : ".",
            NumberGroupSeparator = Pick(comma ? "." : ",", " ", "\u00A0", "'"),
        };
        var letterCase = Pick<Func<string, string>>(text => text, text => text.ToUpperInvariant(), text => text.ToLowerInvariant());
        string[] counts =
        [
            Pick("n", "Patients", "Total"),
            Pick("y", "Events"),
            Pick("z", "Discontinued", "Withdrawals"),
            Pick("m", "Fatal"),
            Pick("Weeks", "Follow-up (weeks)", "Duration, weeks"),
        ];
        string[] Cells(Arm arm) =>
            [
                .. new[] { arm.Patients, arm.Events, arm.Leavers, arm.FatalEvents }.Select(count =>
                    count?.ToString(countFormat, numbers) ?? Pick(Unknown)
                ),
                arm.FollowUp.ToString("0.0#", numbers),
            ];

        List<string[]> rows = wide
            ?
            [
                [Pick("trial", "Study"), .. counts.Select(count => $"Treatment {count}"), .. counts.Select(count => $"Control {count}")],
                .. trials.Select(trial => (string[])[trial.Name, .. Cells(trial.Treatment), .. Cells(trial.Control)]),
            ]
            :
            [
                [Pick("trial", "Study"), Pick("arm", "Group"), .. counts],
                .. trials.SelectMany(trial =>
                    new string[][]
                    {
                        [trial.Name, "drug", .. Cells(trial.Treatment)],
                        [firstRowOnly ? "" : trial.Name, control, .. Cells(trial.Control)],
                    }
                ),
            ];
        rows[0] = Array.ConvertAll(rows[0], header => letterCase(header));
        if (Pick(false, true))
        {
            string total = trials
                .Sum(trial => trial.Treatment.Patients + (wide ? 0 : trial.Control.Patients))
                .ToString(countFormat, numbers);
            rows.Add([
                .. rows[0]
                    .Select(
                        (_, column) =>
                            column == 0 ? "Total"
                            : column == (wide ? 1 : 2) ? total
                            : ""
                    ),
            ]);
        }

        rows = Pick(false, true) ? [.. rows.Select((row, i) => (string[])[i == 0 ? "" : Invariant($"{i}"), .. row])] : rows;
        rows.InsertRange(
            random.Next(1, rows.Count),
            Pick<string[][]>(
                [],
                [
                    [""],
                ],
                [
                    ["", "", ""],
                ]
            )
        );
        rows =
        [
            .. Pick<string[][]>(
                [],
                [
                    ["Table 1: strokes, by trial; safety set"],
                    [""],
                ]
            ),
            .. rows,
            .. Pick<string[][]>(
                [],
                [
                    [""],
                    ["* NR, not reported"],
                ]
            ),
        ];
        string Quoted(string cell) =>
            quoteAll || cell.Contains(delimiter, StringComparison.Ordinal) || cell.Contains('"')
                ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : cell;
        var encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        );
        return
        [
            .. encoding.GetPreamble(),
            .. encoding.GetBytes(
                string.Join(newLine, rows.Select(row => string.Join(delimiter, row.Select(cell => pad + Quoted(cell) + pad))))
                    + Pick("", newLine)
            ),
        ];
    }
}
