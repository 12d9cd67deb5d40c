namespace HazardMeta.Bench;

/// <summary>The time and the memory that ADSL with ADAE take, at two sizes.</summary>
internal static class PatientSpeed
{
    private const int Studies = 20,
        Terms = 2000,
        RowsEach = 10;

    public static void Run(Tool tool) =>
        DocsTable.Write(
            "patient-speed",
            "Patients|Rows of ADAE|Read and count, s|MB|Fit the commonest term, s|of which fitting, s|Screen, s|MB|Outcomes",
            [Row(tool, 10_000), Row(tool, 100_000)]
        );

    private static string Row(Tool tool, int patients)
    {
        string folder = Write(Directory.CreateDirectory(Path.Combine(tool.Scratch, Invariant($"{patients}"))).FullName, patients);
        Timed check = tool.Median(3, "check", folder),
            read = tool.Median(3, "check", folder, "--outcome", "Term 0"),
            fit = tool.Median(3, "fit", folder, "--outcome", "Term 0"),
            screen = tool.Run("screen", folder);
        return Invariant(
            $"{patients:N0}|{patients * RowsEach:N0}|{check.Seconds:F1}|{check.Megabytes:F0}|{fit.Seconds:F1}|{fit.Seconds - read.Seconds:F1}|{screen.Seconds:F1}|{screen.Megabytes:F0}|{screen.Json.GetProperty("outcomes").GetArrayLength():N0}"
        );
    }

    // Studies of a year and three arms. A term's frequency falls with its rank, and events come early more often than late.
    private static string Write(string folder, int patients)
    {
        var random = new Random(1);
        using StreamWriter adsl = new(Path.Combine(folder, "adsl.csv")),
            adae = new(Path.Combine(folder, "adae.csv"));
        adsl.WriteLine("STUDYID,USUBJID,TRT01A,SAFFL,TRTSDT,TRTEDT,EOSDT,DTHFL,EOSSTT");
        adae.WriteLine("STUDYID,USUBJID,AESEQ,AETERM,AEDECOD,AEBODSYS,ASTDT,TRTEMFL,AESER,AEOUT");
        for (int patient = 0; patient < patients; patient++)
        {
            string id = Invariant($"STUDY-{patient % Studies},STUDY-{patient % Studies}-{patient:D6}");
            int arm = random.Next(3),
                days = Math.Min(364, (int)(-(900 + 200 * arm) * Math.Log(1 - random.NextDouble())));
            var start = new DateOnly(2020, 1, 1).AddDays(random.Next(700));
            adsl.WriteLine(
                Invariant(
                    $"{id},{(arm == 0 ? "Placebo" : arm == 1 ? "Low" : "High")},Y,{start:O},{start.AddDays(days):O},{start.AddDays(days):O},{(days < 364 && random.Next(20) == 0 ? "Y" : "")},{(days < 364 ? "DISCONTINUED" : "COMPLETED")}"
                )
            );
            for (int row = 0; row < RowsEach; row++)
            {
                int term = (int)Math.Pow(Terms + 1, random.NextDouble()) - 1;
                adae.WriteLine(
                    Invariant(
                        $"{id},{row + 1},Reported as {random.Next():X},Term {term},Class {term % 25},{start.AddDays((int)(days * Math.Pow(random.NextDouble(), 2))):O},Y,{(random.Next(30) == 0 ? "Y" : "N")},RECOVERED/RESOLVED"
                    )
                );
            }
        }

        return folder;
    }
}
