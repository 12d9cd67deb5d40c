using System.Diagnostics;

namespace HazardMeta.Cli.Output;

/// <summary>Shows a slow job's progress and the time left on standard error: a bar on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressBar(string job) : IProgress<double>, IDisposable
{
    private const int Cells = 30;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private double nextShown = 1,
        stageStart,
        latest;
    private bool onScreen;

    public void Report(double value)
    {
        lock (gate)
        {
            double now = clock.Elapsed.TotalSeconds;
            stageStart = value < latest - 0.3 ? now : stageStart;
            latest = value;
            if (now < nextShown || value <= 0)
            {
                return;
            }

            var left = TimeSpan.FromSeconds(Math.Min((now - stageStart) * (1 - value) / value, 8e6));
            int filled = (int)(Cells * value);
            string line = Invariant(
                $"{job} [{new string('#', filled)}{new string('-', Cells - filled)}] {100 * value,3:F0}%, {(int)left.TotalHours}:{left:mm\\:ss} left"
            );
            onScreen = !Console.IsErrorRedirected;
            nextShown = now + (onScreen ? 0.2 : 15);
            Terminal.Status(onScreen ? $"\r{line}  " : line + "\n");
        }
    }

    public void Dispose() => Terminal.Status(onScreen ? $"\r{new string(' ', job.Length + Cells + 28)}\r" : "");
}
