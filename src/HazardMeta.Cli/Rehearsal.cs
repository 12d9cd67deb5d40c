using System.Runtime.CompilerServices;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Screening;

namespace HazardMeta.Cli;

/// <summary>Most of a short fit is compiling. A small fit or screen, whose result is dropped, has that done on a second core while the first reads the arguments and the data.</summary>
internal static class Rehearsal
{
    public static void StartIfUseful(string[] arguments)
    {
        if (
            RuntimeFeature.IsDynamicCodeCompiled
            && Environment.ProcessorCount > 1
            && arguments is ["fit" or "screen" or "sensitivity", ..]
            && !Array.Exists(arguments, argument => argument.StartsWith("--threads", StringComparison.Ordinal))
        )
        {
            new Thread(() => Run(isScreen: arguments[0] == "screen")) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool isScreen)
    {
        var trials = new Trial[6];
        for (int i = 0; i < trials.Length; i++)
        {
            trials[i] = new(Invariant($"{i}"), new Arm(500, 10 + 3 * i, 100 + 20 * i, 1, 1), new Arm(500, 15 + 3 * i, 200 - 20 * i, 2, 1));
        }

        var data = new TrialSet(trials, TimeUnit.Years);
        if (isScreen)
        {
            Screen.Run([new("", data)], new() { Threads = 1 });
        }
        else
        {
            MetaAnalysis.Fit(data, new() { Draws = 400, Threads = 1 });
        }
    }
}
