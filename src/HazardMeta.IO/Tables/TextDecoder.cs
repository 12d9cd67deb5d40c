using System.Text;
using System.Text.Unicode;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Decodes a text file: by its byte-order mark, else as UTF-16 if its zero bytes say so, else as strict UTF-8, else as Windows-1252.</summary>
internal static class TextDecoder
{
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, out string encodingName) =>
        Decode(bytes, "", " Save it again as CSV or as an Excel workbook.", out encodingName);

    /// <summary>The text of a settings file, a study file or a saved prior.</summary>
    public static string ReadFile(string path) => Decode(FileLimits.ReadAll(path), $"{path}: ", "", out _);

    private static string Decode(ReadOnlySpan<byte> bytes, string place, string fix, out string encodingName)
    {
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!, 0),
        };
        encodingName = encoding.WebName;

        // Some DOS programs end a file with Ctrl-Z.
        string text = encoding.GetString(bytes[mark..]).TrimEnd('\x1A');
        int damage = mark > 0 ? text.AsSpan().IndexOfAny('\0', '\uFFFD') : text.IndexOf('\0');
        return damage < 0
            ? text
            : throw new InputException(
                Invariant(
                    $"{place}Line {text.AsSpan(0, damage).Count('\n') + 1}: the file holds bytes that are not text, so it is damaged or of another kind.{fix}"
                )
            );
    }
}
