using HazardMeta.IO.Files;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Settings;

/// <summary>The copies of a run's aggregate inputs that its folder holds, so that it runs wherever it is moved. Of a table only what was read is copied, and never a patient's row.</summary>
/// <param name="folder">The folder.</param>
internal sealed class InputCopies(string folder)
{
    private const long MostBytes = 100_000_000;

    // The place of each copy, by its input and the checksum of what was taken from that.
    private readonly Dictionary<(string Input, string Checksum), string> places = [];

    public List<OutputFile> Files { get; } = [];

    /// <summary>The names of the inputs that stay where they are, each with the reason.</summary>
    public Dictionary<string, string> Left { get; } = [];

    /// <summary>The settings, with the path of its copy for each input that has one.</summary>
    public RunSettings Add(RunSettings settings, TrialTable? table) =>
        settings.WithInputs(path => Copy(path, path == settings.MapPriorFile || path == settings.Reading.Groups, table));

    private static string Key(string path) => path == "-" ? path : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private string Copy(string path, bool hasNoTrials, TrialTable? table)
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

        if (places.TryGetValue((Key(path), ""), out string? place))
        {
            return place;
        }

        if (!hasNoTrials && (part ?? table)?.HasPatients != false)
        {
            return Leave(table is null ? "was not at hand" : "holds patients' rows");
        }

        string[] sources = Directory.Exists(path) ? [.. Download.At(path)?.Files.Select(file => file.Name) ?? []] : [path];
        long size = part?.Streamed?.Length ?? sources.Sum(file => File.Exists(file) ? new FileInfo(file).Length : 0);
        if (size is 0 or > MostBytes)
        {
            return Leave(size == 0 ? "cannot be read a second time" : "is larger than 100 MB");
        }

        byte[][] contents = part?.Streamed is { } streamed && !hasNoTrials ? [streamed] : Array.ConvertAll(sources, FileLimits.ReadAll);
        if (hasNoTrials || part?.Parsed is not { } parsed)
        {
            string own = Claim((Key(path), ""), name);
            foreach (var (file, bytes) in sources.Zip(contents))
            {
                Add(Directory.Exists(path) ? $"{own}/{Path.GetFileName(file)}" : own, bytes);
            }

            return Path.Combine(folder, own);
        }

        // What was not understood may be patients.
        if (!parsed.Map.IsComplete || PatientSigns.CountsOneEach(parsed.Map))
        {
            return Leave("was not read as a table of trials");
        }

        var copy = TableCopy.Of(parsed, name, contents[0], part.Checksum);
        var key = (Key(path), Sha256.Of(copy.Bytes));
        if (!places.ContainsKey(key))
        {
            string own = Claim(key, copy.Name);
            Add(own, copy.Bytes);
            if (copy.Note is { } note)
            {
                Add(own + TableCopy.NoteEnding, note);
            }
        }

        return places[key];
    }

    private void Add(string name, byte[] bytes) => Files.Add(new(name, stream => stream.Write(bytes)));

    // A second file of one name goes into a numbered folder.
    private string Claim((string, string) key, string name)
    {
        string own = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? $"data/{name}" : Invariant($"data/{n}/{name}"))
            .First(free => !places.ContainsValue(Path.Combine(folder, free)));
        places[key] = Path.Combine(folder, own);
        return own;
    }
}
