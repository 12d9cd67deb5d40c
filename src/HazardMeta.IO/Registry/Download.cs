using System.IO.Compression;
using System.Text;
using System.Text.Json;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

/// <summary>What ClinicalTrials.gov delivers: a JSON file, a zip of them, or a folder of either.</summary>
/// <param name="Format">Its kind, in words.</param>
/// <param name="Files">Each file's name, and how to open it.</param>
internal sealed record Download(string Format, (string Name, Func<Stream> Open)[] Files)
{
    private const long UnpackedBytes = 20_000_000_000;

    private static readonly string[] Members = ["Section\":", "\"studies\":", "\"nctId\":", "\"hasResults\":", "StudiesResponse\":"];

    /// <summary>Null for a file of another kind, and for one that cannot be opened.</summary>
    /// <exception cref="InputException">It is a folder without records.</exception>
    public static Download? At(string path)
    {
        static Func<Stream> Opener(string file) => () => new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            if (!Directory.Exists(path))
            {
                // A pipe can be read only once, and has no length.
                return new FileInfo(path).Length > 0 ? Of(path, Opener(path)) : null;
            }

            string[] files =
            [
                .. Directory
                    .EnumerateFiles(path)
                    .Where(file => IsJson(file) || file.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                    .Order(StringComparer.Ordinal),
            ];
            return files is []
                ? throw new InputException(
                    $"'{path}' is a folder, and holds neither ADSL with ADAE, nor a .json or .zip file of ClinicalTrials.gov records. Give the path of a table, or the folder that has the records themselves."
                )
                : new("a folder", Array.ConvertAll(files, file => (file, Opener(file))));
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Null unless the file is the registry's JSON, or a zip that holds JSON and no table.</summary>
    public static Download? Of(string name, Func<Stream> open)
    {
        using var stream = open();
        if (IsZip(stream))
        {
            try
            {
                string[] entries = [.. new ZipArchive(stream).Entries.Select(entry => entry.FullName)];
                return
                    Array.Exists(entries, IsJson)
                    && !Array.Exists(entries, entry =>
                        entry == "[Content_Types].xml" || entry.EndsWith("data-rows.csv", StringComparison.OrdinalIgnoreCase)
                    )
                    ? new("a zip", [(name, open)])
                    : null;
            }
            catch (InvalidDataException)
            {
                return null;
            }
        }

        // A search that found nothing has no member to know it by.
        var letters = new char[1 << 16];
        string start = string.Concat(letters.Take(new StreamReader(stream).ReadBlock(letters)).Where(letter => !char.IsWhiteSpace(letter)));
        bool isRegistry =
            start is "[]" or "{}" || Array.Exists(Members, member => start.Contains(member, StringComparison.OrdinalIgnoreCase));
        return start is ['{' or '[', ..] && isRegistry ? new("JSON", [(name, open)]) : null;
    }

    /// <summary>Hands over each study.</summary>
    /// <returns>The SHA-256 checksum of the files' bytes, one after another; whether every page of the API that is there promises another; and how many studies they say there are.</returns>
    /// <exception cref="InputException">A file is damaged, or holds no records.</exception>
    public (string Checksum, bool LacksLastPage, int Promised) Read(Action<JsonElement> take)
    {
        var hash = new Sha256();
        var pages = new List<(bool HasNext, int Total)>();
        foreach (var (name, open) in Files)
        {
            try
            {
                using var stream = open();
                hash.Add(stream);
                if (IsZip(stream))
                {
                    ReadZip(stream, name, take, pages);
                }
                else
                {
                    // Windows PowerShell saves what a command prints as UTF-16.
                    var wide = (stream.ReadByte(), stream.ReadByte()) switch
                    {
                        (0xFF, 0xFE) => Encoding.Unicode,
                        (0xFE, 0xFF) => Encoding.BigEndianUnicode,
                        _ => null,
                    };
                    stream.Position = 0;
                    pages.Add(
                        StudyStream.Read(wide is null ? stream : Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8), name, take)
                    );
                }
            }
            catch (Exception exception) when (exception is InvalidDataException or NotSupportedException)
            {
                throw new InputException($"{name} is a damaged zip, or one that was cut short. Download it again.");
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                throw new InputException(Problem.OfFile($"The file '{name}' cannot be read: {exception.Message}"));
            }
        }

        return (
            Convert.ToHexStringLower(hash.Finish()),
            pages is not [] && pages.TrueForAll(page => page.HasNext),
            pages.Select(page => page.Total).DefaultIfEmpty().Max()
        );
    }

    private static void ReadZip(Stream stream, string name, Action<JsonElement> take, List<(bool HasNext, int Total)> pages)
    {
        var entries = new ZipArchive(stream).Entries.Where(entry => IsJson(entry.FullName)).ToList();
        if (entries is [] || entries.Sum(entry => (double)entry.Length) > UnpackedBytes)
        {
            throw new InputException(
                entries is []
                    ? $"The zip {name} holds no .json file. Move it out of the folder of records."
                    : Invariant(
                        $"{name} unpacks to more than the limit of {UnpackedBytes / 1_000_000_000} GB. Narrow the search, and download it again."
                    )
            );
        }

        foreach (var entry in entries)
        {
            using var content = Archive.OpenChecked(entry);
            pages.Add(StudyStream.Read(content, $"'{entry.FullName}' in {name}", take));
        }
    }

    // macOS adds a hidden twin of each file.
    private static bool IsJson(string name) =>
        name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !Path.GetFileName(name).StartsWith('.');

    private static bool IsZip(Stream stream)
    {
        stream.Position = 0;
        bool isZip = (stream.ReadByte(), stream.ReadByte(), stream.ReadByte()) == (0x50, 0x4B, 3);
        stream.Position = 0;
        return isZip;
    }
}
