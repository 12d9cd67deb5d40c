using System.Text;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.IO.Tables;
using HazardMeta.Simulation;

namespace HazardMeta.IO;

/// <summary>
/// The finished replicates of a study, kept in a folder as they come. Each process appends to a file of its own, a
/// replicate to a line with its checksum, so shards need no lock and a line that was torn is simply run again.
/// </summary>
public sealed class Checkpoint : IDisposable
{
    private const string Header = "hazmeta-replicates 1";
    private const int FieldsPerFit = 5;

    private readonly string folder;
    private readonly Study study;
    private FileStream? own;

    /// <summary>Opens the checkpoint under <paramref name="outputFolder"/>, or starts one. The number of replicates may differ from an earlier run's.</summary>
    /// <exception cref="InputException">The folder is not writable, or holds another study or seed.</exception>
    public Checkpoint(string outputFolder, Study study)
    {
        this.study = study;
        folder = Path.Combine(outputFolder, "checkpoint");
        StudyPath = Path.Combine(folder, "study.toml");
        AtomicFile.PrepareFolder(outputFolder);
        AtomicFile.PrepareFolder(folder);

        // Shards write the study before any replicate, so this order of looking cannot mistake a race for a loss.
        if (Parts().Length > 0 && !File.Exists(StudyPath))
        {
            throw new InputException(
                $"'{folder}' holds replicates but not the study.toml that says whose they are. Choose another folder for --out."
            );
        }

        if (File.Exists(StudyPath) || !AtomicFile.Write(StudyPath, StudyFile.Write(study), overwrite: false))
        {
            var earlier = StudyFile.Read(StudyPath) with { Replicates = study.Replicates, Name = study.Name };
            if (StudyFile.Write(earlier) != StudyFile.Write(study))
            {
                string difference =
                    StudyFile.Write(earlier with { Seed = study.Seed }) == StudyFile.Write(study)
                        ? Invariant($"this study with another seed ({earlier.Seed})")
                        : "another study";
                throw new InputException(
                    $"'{outputFolder}' holds replicates of {difference}, described in '{StudyPath}'. They cannot be mixed: choose another folder for --out, or go on with that study by `{Shell.Typed(["hazmeta", "simulate", StudyPath, "--out", outputFolder])}`."
                );
            }
        }
    }

    /// <summary>The path of the study's own copy, which names no other file.</summary>
    public string StudyPath { get; }

    /// <summary>Every whole record, in no order and perhaps more than once. It is read as it is enumerated.</summary>
    /// <exception cref="InputException">A file is of a later format.</exception>
    public IEnumerable<Replicate> Read() => Parts().SelectMany(ReadPart).Select(record => record.Replicate);

    /// <summary>The replicates of these scenarios once each, by scenario and number. It holds only their places in memory.</summary>
    public IEnumerable<Replicate> ReadInOrder(IEnumerable<int> scenarios)
    {
        const int OffsetBits = 40;
        string[] parts = Parts();
        var places = new long[study.Scenarios.Count][];
        foreach (var (part, path) in parts.Index())
        {
            foreach (var (replicate, offset) in ReadPart(path).Where(record => record.Replicate.Number <= study.Replicates))
            {
                (places[replicate.Scenario - 1] ??= new long[study.Replicates])[replicate.Number - 1] = ((long)part << OffsetBits) + offset;
            }
        }

        var buffer = new byte[64 + 128 * study.Analyses.Count];
        foreach (long place in scenarios.SelectMany(scenario => places[scenario - 1] ?? []).Where(place => place > 0))
        {
            using var file = File.OpenHandle(parts[place >> OffsetBits], FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            yield return Parse(
                Encoding.Latin1.GetString(buffer, 0, RandomAccess.Read(file, buffer, place & ((1L << OffsetBits) - 1))).Split('\n')[0]
            )!;
        }
    }

    /// <summary>Keeps one replicate. It has reached the operating system when this returns. Call it from one thread at a time.</summary>
    public void Append(Replicate replicate)
    {
        string record = string.Join(
            ',',
            [
                Invariant($"{replicate.Scenario},{replicate.Number}"),
                .. replicate.Fits.Select(fit =>
                    Invariant($"{fit.Mean},{fit.Lower},{fit.Upper},{fit.Ess},{(fit.Converged ? 1 : 0) + (fit.Retried ? 2 : 0)}")
                ),
            ]
        );
        string start = own is null ? Header + "\n" : "";
        own ??= new FileStream(
            Path.Combine(folder, $"part-{Guid.NewGuid():N}.log"),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        own.Write(Encoding.ASCII.GetBytes($"{start}{record} {Checksum(record)}\n"));
    }

    /// <summary>Closes this process's file.</summary>
    public void Dispose() => own?.Dispose();

    private static string Checksum(string record) => Sha256.Of(Encoding.Latin1.GetBytes(record))[..8];

    private string[] Parts() => [.. Directory.GetFiles(folder, "part-*.log").Order(StringComparer.Ordinal)];

    private IEnumerable<(Replicate Replicate, long Offset)> ReadPart(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var line = new StringBuilder();
        long start = 0;
        for (int next; (next = stream.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.Append((char)next);
                continue;
            }

            string text = line.ToString();
            if (start == 0 && text != Header && text.StartsWith(Header[..^1], StringComparison.Ordinal))
            {
                throw new InputException($"'{path}' is of a later format ({text}) than this HazardMeta reads. Update HazardMeta.");
            }

            if (Parse(text) is { } replicate)
            {
                yield return (replicate, start);
            }

            start = stream.Position;
            line.Clear();
        }
    }

    private Replicate? Parse(string line)
    {
        if (line.Split(' ') is not [var record, var checksum] || checksum != Checksum(record))
        {
            return null;
        }

        double[] fields = Array.ConvertAll(record.Split(','), field => double.Parse(field, CultureInfo.InvariantCulture));
        return fields.Length != 2 + FieldsPerFit * study.Analyses.Count || fields[0] > study.Scenarios.Count
            ? null
            : new Replicate(
                (int)fields[0],
                (int)fields[1],
                [
                    .. fields[2..]
                        .Chunk(FieldsPerFit)
                        .Select(fit => new ReplicateFit(fit[0], fit[1], fit[2], fit[3], ((int)fit[4] & 1) != 0, ((int)fit[4] & 2) != 0)),
                ]
            );
    }
}
