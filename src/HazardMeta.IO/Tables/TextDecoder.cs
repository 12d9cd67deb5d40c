using System.Text;
using System.Text.Unicode;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Decodes a text file: by its byte-order mark, else as the user says, else as UTF-16 if its zero bytes say so, else as strict UTF-8, else as Windows-1252.</summary>
internal static class TextDecoder
{
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string? stated, out string encodingName) =>
        Decode(
            bytes,
            stated is null ? null : Named(stated),
            "",
            stated is null ? " Save it again as CSV or as an Excel workbook." : " Check --encoding, or save it as UTF-8.",
            out encodingName
        );

    /// <summary>The encoding of this name or code page number.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var (writing, reading) = (EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
        try
        {
            string page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(page, CultureInfo.InvariantCulture, out int number) && number > 0
                ? Encoding.GetEncoding(number, writing, reading)
                : Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"'{name}' is not a known encoding. Give one such as utf-8, gbk, big5, shift_jis, euc-kr, windows-1250, windows-1251 or macintosh, or a code page's number."
            );
        }
    }

    /// <summary>The text of a settings file, a study file or a saved prior.</summary>
    public static string ReadFile(string path) => Decode(FileLimits.ReadAll(path), null, $"{path}: ", "", out _);

    private static string Decode(ReadOnlySpan<byte> bytes, Encoding? stated, string place, string fix, out string encodingName)
    {
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when stated is not null => (stated, 0),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!, 0),
        };
        encodingName = encoding.WebName;

        // Some DOS programs end a file with Ctrl-Z.
        string text = encoding.GetString(bytes[mark..]).TrimEnd('\x1A');
        int damage = mark > 0 || stated is not null ? text.AsSpan().IndexOfAny('\0', '\uFFFD') : text.IndexOf('\0');
        return damage < 0
            ? text
            : throw new InputException(
                Invariant(
                    $"{place}Line {text.AsSpan(0, damage).Count('\n') + 1}: the file holds bytes that are not text, so it is damaged or of another kind.{fix}"
                )
            );
    }
}
