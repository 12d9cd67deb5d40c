using HazardMeta.IO.Tables;
using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The time and the memory of a whole summary of safety, at two sizes.</summary>
internal static class SafetySpeed
{
    private const int Studies = 20,
        Terms = 2000;

    public static void Run(Tool tool)
    {
        if (Tool.Shared("data/fmq.csv") is { } groups)
        {
            DocsTable.Write("safety-speed", "Patients|Rows of ADAE|Seconds|MB", [Row(tool, groups, 15_000), Row(tool, groups, 150_000)]);
        }
    }

    private static string Row(Tool tool, string groups, int patients)
    {
        string[] terms = [.. GroupFile.Read(groups).Members.Select(member => member.Term).Where(term => !term.Contains(',')).Distinct()];
        new Random(1).Shuffle(terms);
        var programme = new SimulatedProgramme(2, Studies, patients / Studies, terms[..Terms], moreYearly: 17.5);
        string folder = Directory.CreateDirectory(Path.Combine(tool.Scratch, Invariant($"{patients}"))).FullName;
        File.WriteAllText(Path.Combine(folder, "adsl.csv"), programme.Adsl);
        File.WriteAllText(Path.Combine(folder, "adae.csv"), programme.Adae);
        var run = tool.Run("safety", folder, "--groups", groups, "--out", Path.Combine(folder, "report"));
        return Invariant($"{patients:N0}|{programme.Adae.Count('\n') - 1:N0}|{run.Seconds:F1}|{run.Megabytes:N0}");
    }
}
