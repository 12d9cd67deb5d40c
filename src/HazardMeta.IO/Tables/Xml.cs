using System.Text;
using System.Xml;

namespace HazardMeta.IO.Tables;

/// <summary>Reads XML as a stream, in time linear in its size, with no DTD and so no entity of its own or from outside.</summary>
internal static class Xml
{
    /// <summary>The reader at each start tag in turn. Names are to be matched by their local part.</summary>
    /// <exception cref="XmlException">The text is not XML, or has a DTD.</exception>
    public static IEnumerable<XmlReader> Elements(Stream stream)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = XmlReader.Create(
            stream,
            new()
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                CloseInput = true,
                CheckCharacters = false,
            }
        );
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader;
            }
        }
    }

    /// <summary>All text within the current element, but for that within children named <paramref name="except"/>. The reader stops at its end.</summary>
    public static string Text(XmlReader reader, string? except = null)
    {
        var text = new StringBuilder();
        for (
            int depth = reader.IsEmptyElement ? -1 : reader.Depth, skipped = int.MaxValue;
            depth >= 0 && reader.Read() && reader.Depth > depth;

        )
        {
            skipped =
                reader.Depth <= skipped
                    ? reader.NodeType == XmlNodeType.Element && reader.LocalName == except
                        ? reader.Depth
                        : int.MaxValue
                    : skipped;
            text.Append(
                reader.Depth <= skipped && reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace
                    ? reader.Value
                    : ""
            );
        }

        return text.ToString();
    }
}
