using System.Text;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>
/// A file that holds the table that was read, and nothing else. A workbook or a workspace may have a listing of patients beside its counts,
/// so a report's folder gets this in its place.
/// </summary>
/// <param name="Name">The file's name.</param>
/// <param name="Bytes">Its contents.</param>
/// <param name="SourceChecksum">The SHA-256 of the file from which the table came.</param>
internal sealed record TableCopy(string Name, byte[] Bytes, string SourceChecksum)
{
    /// <summary>After a copy's name, this names its note: a small file with its own checksum, and then that of its source.</summary>
    public const string NoteEnding = ".source.txt";

    /// <summary>The note's contents; null if the copy is the whole of its source.</summary>
    public byte[]? Note =>
        Sha256.Of(Bytes) is var own && own != SourceChecksum
            ? Encoding.ASCII.GetBytes(
                $"{own} is the SHA-256 of this table.\n{SourceChecksum} is that of the file from which it was copied.\n"
            )
            : null;

    /// <summary>The file itself if it is text with nothing but the table, and else the table alone.</summary>
    /// <param name="table">The table as it was read.</param>
    /// <param name="name">Its file's name.</param>
    /// <param name="file">Its file's bytes.</param>
    /// <param name="checksum">The checksum by which the table is known.</param>
    public static TableCopy Of(Table table, string name, byte[] file, string checksum)
    {
        var rows = table.Sheet.Rows.FindAll(row => row.Line >= table.FirstLine && !table.PassedOver.Contains(row.Line));
        if (
            table.Sheet is { Name: null, Delimiter: not null }
            && rows.Count == table.Sheet.Rows.Count
            && file is not [0x50, 0x4B, 3, 4, ..]
        )
        {
            return new(name, file, checksum);
        }

        // A file can show a code or its label, but not both.
        var numbers = table.Map.Roles.Where(role => Roles.IsNumber(role.Key)).Select(role => role.Value).ToHashSet();
        numbers.UnionWith(table.Layout.Outcomes.SelectMany(outcome => outcome.Roles.Values));
        Cell Plain(Cell cell, int column) => cell.IsLabelled && numbers.Contains(column) ? Cell.Of(cell.Number!.Value, "") : cell;
        var (bytes, extension) = SheetWriter.Write(
            table.Sheet with
            {
                Rows = rows.ConvertAll(row => row with { Cells = [.. row.Cells.Select(Plain)] }),
            }
        );
        string stem = Path.GetFileNameWithoutExtension(name);
        return new(stem + (stem.EndsWith("-table", StringComparison.Ordinal) ? "" : "-table") + extension, bytes, checksum);
    }

    /// <summary>The checksum by which a file's table is known. An unchanged copy has its source's, so that a folder runs again to the same bytes.</summary>
    public static string KnownChecksum(string path, string own)
    {
        var note = new FileInfo(path + NoteEnding);
        return note is { Exists: true, Length: < 1000 }
            && Array.ConvertAll(File.ReadAllLines(note.FullName), line => line.Split(' ')[0]) is [var copied, { Length: 64 } source]
            && copied == own
            ? source
            : own;
    }
}
