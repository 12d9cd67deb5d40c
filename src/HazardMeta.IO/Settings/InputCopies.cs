using HazardMeta.IO.Patients;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Settings;

/// <summary>The copies of a run's aggregate inputs that its folder holds, so that it runs wherever it is moved. No patient's row is copied.</summary>
/// <param name="folder">The folder.</param>
internal sealed class InputCopies(string folder)
{
    private const long MostBytes = 100_000_000;

    private readonly Dictionary<string, string> places = [];

    public List<OutputFile> Files { get; } = [];

    /// <summary>The names of the inputs that stay where they are, each with the reason.</summary>
    public Dictionary<string, string> Left { get; } = [];

    /// <summary>The settings, with the path of its copy for each input that has one.</summary>
    public RunSettings Add(RunSettings settings, TrialTable? table) =>
        settings.WithInputs(path =>
            places.TryGetValue(Key(path), out string? place)
                ? place
                : places[Key(path)] = Copy(path, path == settings.MapPriorFile, table, settings.Reading)
        );

    private static string Key(string path) => path == "-" ? path : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private string Copy(string path, bool isPrior, TrialTable? table, ReadOptions options)
    {
        var part = table?.Parts.Prepend(table).LastOrDefault(each => each.Name == path || each.Streamed is not null);
        string name = path == "-" ? "standard-input" : Path.GetFileName(Key(path));
        string Leave(string reason)
        {
            Left[name] = reason;
            return path;
        }

        if (path != "-" && Key(path).StartsWith(Key(folder) + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            return path;
        }

        if (!isPrior && (part ?? table)?.HasPatients != false)
        {
            return Leave(table is null ? "was not at hand" : "holds patients' rows");
        }

        string[] sources = Directory.Exists(path) ? [.. Download.At(path)?.Files.Select(file => file.Name) ?? []] : [path];
        long size = part?.Streamed?.Length ?? sources.Sum(file => File.Exists(file) ? new FileInfo(file).Length : 0);
        if (size is 0 or > MostBytes)
        {
            return Leave(size == 0 ? "cannot be read a second time" : "is larger than 100 MB");
        }

        byte[][] contents = part?.Streamed is { } streamed && !isPrior ? [streamed] : Array.ConvertAll(sources, FileLimits.ReadAll);
        if (!isPrior && part?.Records is null && Array.Exists(contents, bytes => PatientFile.MayBeIn(bytes, name, options)))
        {
            return Leave("may hold patients' rows beside the table that was read");
        }

        string own = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? $"data/{name}" : Invariant($"data/{n}/{name}"))
            .First(free => !places.ContainsValue(Path.Combine(folder, free)));
        Files.AddRange(
            sources.Zip(contents, (file, bytes) =>
                new OutputFile(Directory.Exists(path) ? $"{own}/{Path.GetFileName(file)}" : own, stream => stream.Write(bytes))
            )
        );
        return Path.Combine(folder, own);
    }
}
