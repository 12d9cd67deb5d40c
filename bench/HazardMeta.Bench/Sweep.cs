using System.Runtime.InteropServices;
using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The default fit of many plausible data sets, and the paper's model of some: how many fail their checks, and how many take over ten times a rosiglitazone fit.</summary>
internal static class Sweep
{
    private const int Sets = 2000,
        SetsOfPaper = 400;

    // The sampler was developed on sets below this number. Whoever tunes it on later ones must raise it.
    private const int FirstUnseen = 300_000;

    public static void Run(Tool tool)
    {
        if (Tool.Shared("data/rosiglitazone.csv") is not { } usual)
        {
            return;
        }

        double unit = tool.Median(5, "fit", usual, "--anchor", "control", "--borrow", "none").CpuSeconds;
        var fits = Work.Map(Sets, Environment.ProcessorCount, i => Fit(FirstUnseen + i, null), null, default);
        var ofPaper = Work.Map(SetsOfPaper, Environment.ProcessorCount, i => Fit(FirstUnseen + i, Anchor.Control), null, default);
        bool IsSlow(Result fit) => fit.Seconds > 10 * unit;
        string Row(string name, Result[] some) =>
            Invariant(
                $"{name}|{some.Length:N0}|{some.Count(fit => fit.IsRefused)}|{some.Count(fit => !fit.Converged)}|{some.Count(IsSlow)}|{some.Select(fit => fit.Seconds).Order().ElementAt(some.Length / 2) / unit:F2}|{some.Select(fit => fit.Seconds).Order().ElementAt(some.Length * 95 / 100) / unit:F1}|{some.Max(fit => fit.Seconds) / unit:F0}"
            );
        DocsTable.Write(
            "sweep",
            "Data sets|Number|Refused|Not converged|Over the bound|Median time|95th percentile|Longest",
            [
                .. fits.GroupBy(fit => fit.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => Row(kind.Key, [.. kind])),
                Row("All", fits),
                Row("The paper's model, on the first of them", ofPaper),
            ]
        );
        foreach (var fit in fits.Concat(ofPaper).Where(fit => !fit.Converged || IsSlow(fit)))
        {
            var (data, settings, _) = PlausibleData.DrawMixed(fit.Number);
            Console.WriteLine(
                Invariant(
                    $"Set {fit.Number} {(fit.Converged ? "converged" : "did not converge")} in {fit.Seconds / unit:F0} times the usual fit and {fit.Draws:N0} draws: {data.Trials.Count} trials, {data.Events:N0} events, {fit.Anchor ?? Anchor.Within}, {settings.Model}, {settings.EventTimes}, frailty {settings.Frailty}; {fit.Kind}"
                )
            );
        }
    }

    private static Result Fit(int number, Anchor? anchor)
    {
        var (data, settings, kind) = PlausibleData.DrawMixed(number);
        double start = ThreadSeconds();
        try
        {
            var checks = MetaAnalysis.Fit(data, settings with { StatedAnchor = anchor, Threads = 1, KeepsTrialDraws = false }).Convergence;
            return new(number, anchor, kind, checks.Converged, checks.Draws, ThreadSeconds() - start);
        }
        catch (InputException exception)
        {
            Console.WriteLine(Invariant($"Set {number} was refused: {exception.Problems[0]}"));
            return new(number, anchor, kind, true, 0, ThreadSeconds() - start, IsRefused: true);
        }
    }

    // The thread's own processor time, however busy the machine is.
    private static double ThreadSeconds()
    {
        const int ThreadClock = 3;
        return new long[2] is var time && ReadClock(ThreadClock, time) == 0 ? time[0] + time[1] / 1e9 : double.NaN;
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, [Out] long[] time);

    private sealed record Result(
        int Number,
        Anchor? Anchor,
        string Kind,
        bool Converged,
        int Draws,
        double Seconds,
        bool IsRefused = false
    );
}
