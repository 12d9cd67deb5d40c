using System.Runtime.InteropServices;
using HazardMeta.Tests.Support;

namespace HazardMeta.Bench;

/// <summary>The default fit of many plausible data sets: how many fail their checks, and how many take over ten times a rosiglitazone fit.</summary>
internal static class Sweep
{
    private const int Sets = 2000;

    // The sampler was developed on sets below this number. Whoever tunes it on later ones must raise it.
    private const int FirstUnseen = 60_000;

    public static void Run(Tool tool)
    {
        if (Tool.Shared("data/rosiglitazone.csv") is not { } usual)
        {
            return;
        }

        double unit = tool.Median(5, "fit", usual, "--borrow", "none").CpuSeconds;
        var fits = Work.Map(Sets, Environment.ProcessorCount, i => Fit(FirstUnseen + i, 10 * unit), null, default);
        string Row(string name, Result[] some) =>
            Invariant(
                $"{name}|{some.Length:N0}|{some.Count(fit => fit.IsRefused)}|{some.Count(fit => fit.Converged == false)}|{some.Count(fit => fit.Converged is null)}|{some.Select(fit => fit.Seconds).Order().ElementAt(some.Length / 2) / unit:F2}|{some.Select(fit => fit.Seconds).Order().ElementAt(some.Length * 95 / 100) / unit:F1}"
            );
        DocsTable.Write(
            "validation.md",
            "sweep",
            "Data sets|Number|Refused|Not converged|Stopped at the bound|Median time|95th percentile",
            [
                .. fits.GroupBy(fit => fit.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => Row(kind.Key, [.. kind])),
                Row("All", fits),
            ]
        );
        foreach (var fit in fits.Where(fit => fit.Converged != true))
        {
            var (data, settings, _) = PlausibleData.DrawMixed(fit.Number);
            Console.WriteLine(
                Invariant(
                    $"Set {fit.Number} {(fit.Converged is null ? "was stopped" : "did not converge")}: {data.Trials.Count} trials, {data.Events:N0} events, {settings.Anchor}, {settings.Model}, {settings.EventTimes}, frailty {settings.Frailty}; {fit.Kind}"
                )
            );
        }
    }

    private static Result Fit(int number, double bound)
    {
        var (data, settings, kind) = PlausibleData.DrawMixed(number);
        using var watch = new Watch(bound);
        try
        {
            bool converged = MetaAnalysis
                .Fit(data, settings with { Threads = 1, KeepsTrialDraws = false }, watch, watch.Token)
                .Convergence.Converged;
            return new(number, kind, watch.Seconds > bound ? null : converged, watch.Seconds);
        }
        catch (OperationCanceledException)
        {
            return new(number, kind, null, watch.Seconds);
        }
        catch (InputException exception)
        {
            Console.WriteLine(Invariant($"Set {number} was refused: {exception.Problems[0]}"));
            return new(number, kind, true, watch.Seconds, IsRefused: true);
        }
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, [Out] long[] time);

    private sealed record Result(int Number, string Kind, bool? Converged, double Seconds, bool IsRefused = false);

    // Cancels a fit that has had its thread's processor for too long, however busy the machine is.
    private sealed class Watch(double bound) : CancellationTokenSource, IProgress<double>
    {
        private const int ThreadClock = 3;
        private readonly double start = Now();

        public double Seconds => Now() - start;

        public void Report(double value)
        {
            if (Seconds > bound)
            {
                Cancel();
            }
        }

        private static double Now() => new long[2] is var time && ReadClock(ThreadClock, time) == 0 ? time[0] + time[1] / 1e9 : double.NaN;
    }
}
