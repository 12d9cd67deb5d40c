using System.Diagnostics;
using System.Text.Json;

namespace HazardMeta.Bench;

internal sealed record Timed(double Seconds, double CpuSeconds, double Megabytes, string Output)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>An installed hazmeta, measured as a whole process by GNU time.</summary>
internal sealed class Tool(string path) : IDisposable
{
    public string Scratch { get; } = Directory.CreateTempSubdirectory("hazmeta-bench-").FullName;

    public string Executable => path;

    /// <summary>Another build, which bench/run has made and named in this variable.</summary>
    public static Tool Named(string variable) =>
        new(Environment.GetEnvironmentVariable(variable) ?? throw new InvalidOperationException($"bench/run sets {variable} for this."));

    /// <summary>The path of a file in the folder of real data and Stan programs; null, with a note, where it is absent.</summary>
    public static string? Shared(string name)
    {
        string file = Path.Combine("..", "shared", name);
        Console.Error.Write(File.Exists(file) ? "" : $"Skipped what needs {file}, which is not here.\n");
        return File.Exists(file) ? file : null;
    }

    public Timed Run(params string[] arguments) => Measure(path, [.. arguments, "--format", "json"]);

    /// <summary>The run of median duration.</summary>
    public Timed Median(int runs, params string[] arguments) =>
        Enumerable.Range(0, runs).Select(_ => Run(arguments)).OrderBy(run => run.Seconds).ElementAt(runs / 2);

    public Timed Measure(string program, params string[] arguments)
    {
        string log = Path.Combine(Scratch, "time.txt");
        using var process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["-o", log, "-f", "%e %U %S %M", program, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double[] figures =
            process.ExitCode == 0
                ? Array.ConvertAll(File.ReadAllText(log).Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture))
                : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {errors.Result}");
        return new Timed(figures[0], figures[1] + figures[2], figures[3] / 1024, output);
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);
}
