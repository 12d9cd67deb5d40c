using System.IO.Compression;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>The files that requests can speak of, by their checksums: the one on the command line, the examples, and the latest uploads. All are in memory.</summary>
internal sealed class Files
{
    private readonly Dictionary<string, byte[]> offered = [];
    private readonly Memo<byte[]> uploads = new(16);

    /// <exception cref="InputException">The data that the settings name cannot be opened.</exception>
    public Files(RunSettings given)
    {
        Attachment Hold(byte[] bytes, string name)
        {
            string checksum = Sha256.Of(bytes);
            offered[checksum] = bytes;
            return new(checksum, name);
        }

        Attachment Load(string path) =>
            path == "-" ? Hold(FileLimits.ReadAll(Console.OpenStandardInput(), "standard input"), "input.csv")
            : Download.At(path) is { } records && (Directory.Exists(path) || new FileInfo(path).Length > FileLimits.Bytes)
                ? Hold(Zip(records), new DirectoryInfo(path).Name + ".zip")
            : Hold(FileLimits.ReadAll(path), Path.GetFileName(path));

        Offer Add(Attachment[] all, string description, RunSettings settings)
        {
            var defaults = new RunSettings { Analysis = new() { EventTimes = EventTimes.Exponential } }
                .ToValues()
                .ToLookup(value => value.Key, value => value.Values[0]);
            return new(
                all[0].Source,
                all[0].Name,
                description,
                settings
                    .ToValues()
                    .Where(value => Options.IsAllowed(value.Key) && !defaults[value.Key].SequenceEqual(value.Values))
                    .ToDictionary(value => value.Key, value => value.Values.ToArray())
            )
            {
                More = all[1..],
                Groups = settings.Reading.Groups is { } groups
                    ? Hold(GroupFile.Write(GroupFile.Read(groups).Members), Path.GetFileName(groups))
                    : null,
                MapPrior = settings.MapPriorFile is { } prior ? new(Path.GetFileName(prior), TextDecoder.ReadFile(prior)) : null,
            };
        }

        Offer Example(string name, RunSettings settings) =>
            Add(
                [
                    .. IO
                        .Examples.PartsOf(name)
                        .Select(part =>
                            Hold(
                                System.Text.Encoding.UTF8.GetBytes(IO.Examples.Text(part)),
                                part == "oncology" ? "oncology.csv" : $"simulated-{part}.csv"
                            )
                        ),
                ],
                IO.Examples.DataSets.GetValueOrDefault(name, "Simulated: ADSL and ADAE of three trials, for the tables of safety"),
                settings
            );

        Examples =
        [
            .. IO.Examples.DataSets.Keys.Append("programme").Select(name => Example(name, RunSettings.From([new("example", [name])]))),
        ];
        Given =
            given.Example is { } example ? Example(example, given)
            : given.Data is [] ? null
            : Add([.. given.Data.SelectMany(DataFiles.Expand).Select(Load)], "", given);
    }

    public Offer? Given { get; }

    public Offer[] Examples { get; }

    public byte[]? Find(string checksum) => offered.GetValueOrDefault(checksum) ?? uploads.Find(checksum);

    public string Add(byte[] bytes)
    {
        string checksum = Sha256.Of(bytes);
        uploads.Get(checksum, () => bytes);
        return checksum;
    }

    public void Forget(string checksum) => uploads.Remove(checksum);

    // A folder of records becomes one file, which a download can hold.
    private static byte[] Zip(Download records)
    {
        using var memory = new MemoryStream();
        using (var zip = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            void Add(string name, Stream content)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using var copy = entry.Open();
                content.CopyTo(copy);
                InputException.ThrowIfAny(
                    memory.Length <= FileLimits.Bytes
                        ? []
                        :
                        [
                            Say(
                                $"Even packed, these records are above the page's limit of {FileLimits.Bytes / 1_000_000} MB. Make a table of them with {Subcommand.Import}, and open that."
                            ),
                        ]
                );
            }

            foreach (var (path, open) in records.Files)
            {
                using var file = open();
                if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                {
                    Add(Path.ChangeExtension(Path.GetFileName(path), ".json"), file);
                    continue;
                }

                try
                {
                    foreach (var entry in new ZipArchive(file).Entries.Where(entry => entry.Name.Length > 0))
                    {
                        using var content = entry.Open();
                        Add($"{Path.GetFileNameWithoutExtension(path)}/{entry.Name}", content);
                    }
                }
                catch (InvalidDataException)
                {
                    throw new InputException($"{path} is a damaged zip, or one that was cut short. Download it again.");
                }
            }
        }

        return memory.ToArray();
    }
}
