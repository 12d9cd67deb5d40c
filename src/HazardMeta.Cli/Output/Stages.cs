namespace HazardMeta.Cli.Output;

/// <summary>A progress bar for each stage of a job in turn.</summary>
internal sealed class Stages : IDisposable
{
    private ProgressBar? current;

    public IProgress<double> Start(string stage)
    {
        Dispose();
        return current = new(stage);
    }

    public void Dispose() => current?.Dispose();
}
