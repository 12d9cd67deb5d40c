namespace HazardMeta.Tests.Reading;

/// <summary>Columns that are no part of the counts never change them in silence.</summary>
public class ExtraColumnTests
{
    private static readonly string[] Headers =
    [
        "notes",
        "Footnotes",
        "comment",
        "country",
        "registry id",
        "PMID",
        "doi",
        "age",
        "mean age",
        "% male",
        "weight",
        "risk of bias",
        "sponsor",
        "journal",
        "page",
        "site count",
        "bmi",
        "sd",
        "q1",
        "q2",
        "score 1",
        "score 2",
        "no",
        "x1",
        "code",
        "source",
        "design",
        "all",
        "ref",
        "quality",
    ];

    private static readonly string[] Words =
    [
        "low",
        "high",
        "see text",
        "total",
        "placebo",
        "control",
        "overall",
        "A vs B",
        "n/a",
        "3 of 4",
        "unclear",
        "",
    ];

    [Fact]
    public void Extra_columns_leave_the_totals_or_are_spoken_of()
    {
        var random = new Random(20);
        int read = 0;
        for (int attempt = 0; attempt < 1500; attempt++)
        {
            var (columns, patients, events) = Table(random);
            var plain = Reader.Read(Text(columns));
            Assert.Equal((patients, events), (plain.Patients, plain.Events));
            foreach (string header in random.GetItems(Headers, random.Next(1, 6)).Distinct())
            {
                int kind = random.Next(5);
                columns.Insert(
                    random.Next(columns.Count + 1),
                    [header, .. columns[0].Skip(1).Select((_, row) => Filler(random, kind, row))]
                );
            }

            var table = Reader.Open(Text(columns));
            if (
                table.AllProblems() is []
                && table.Outcomes is [{ Data: { } data }]
                && !data.Warnings.Codes().Except(plain.Warnings.Codes()).Any()
            )
            {
                Assert.True(
                    (data.Patients, data.Events, data.TreatmentEvents, data.Trials.Count)
                        == (patients, events, plain.TreatmentEvents, plain.Trials.Count),
                    Text(columns)
                );
                read++;
            }
        }

        // Nor may the property hold because the tables are refused.
        Assert.InRange(read, 1400, 1500);
    }

    private static string Filler(Random random, int kind, int row) =>
        kind switch
        {
            0 => Words[random.Next(Words.Length)],
            1 => Invariant($"NCT0{1000 + row}"),
            2 => Invariant($"{random.Next(90)}"),
            3 => Invariant($"{100 * random.NextDouble():0.0}"),
            _ => Invariant($"{row + 1}"),
        };

    private static string Text(List<string[]> columns) =>
        string.Concat(columns[0].Select((_, row) => string.Join(',', columns.Select(column => column[row])) + "\n"));

    private static (List<string[]> Columns, long Patients, long Events) Table(Random random)
    {
        int layout = random.Next(4);
        List<string> lines =
        [
            new[]
            {
                "study,arm,n,events",
                "study,event.e,n.e,event.c,n.c",
                "study,t1,r1,n1,t2,r2,n2",
                "study,Drug events,Drug total,Placebo events,Placebo total",
            }[layout],
        ];
        var (patients, events) = (0L, 0L);
        foreach (string trial in "Oak Elm Ash Fir Yew Box".Split(' ').Take(random.Next(2, 7)))
        {
            (int N, int Y)[] arms =
            [
                .. Enumerable.Range(0, layout == 0 ? random.Next(2, 4) : 2).Select(_ => (random.Next(100, 900), random.Next(30))),
            ];
            (patients, events) = (patients + arms.Sum(arm => arm.N), events + arms.Sum(arm => arm.Y));
            lines.AddRange(
                layout switch
                {
                    0 => arms.Select((arm, i) => Invariant($"{trial},{(i == 0 ? "placebo" : $"drug {i} mg")},{arm.N},{arm.Y}")),
                    2 => [Invariant($"{trial},drug,{arms[0].Y},{arms[0].N},placebo,{arms[1].Y},{arms[1].N}")],
                    _ => [Invariant($"{trial},{arms[0].Y},{arms[0].N},{arms[1].Y},{arms[1].N}")],
                }
            );
        }

        return ([.. lines[0].Split(',').Select((_, column) => lines.Select(line => line.Split(',')[column]).ToArray())], patients, events);
    }
}
