namespace HazardMeta.Reports.Documents;

/// <summary>Lets a text refer to a figure before the figure has its number.</summary>
internal static class FigureNumbers
{
    /// <summary>Stands in a text for the number of a figure among its results.</summary>
    public static string See(string figure) => $"\uE000{figure}\uE000";

    /// <summary>The blocks with the figures that their texts refer to numbered from <paramref name="first"/>.</summary>
    public static IEnumerable<Block> Numbered(IReadOnlyList<Block> blocks, int first)
    {
        var figures = blocks.OfType<Picture>().Select(picture => picture.Figure.Name).ToList();
        string Number(string piece, int place) =>
            place % 2 == 1 && figures.FindIndex(name => name.TrimStart("0123456789-".ToCharArray()) == piece) is >= 0 and var index
                ? Invariant($"Figure {first + index}")
                : piece;
        return blocks.Select(block => block is Paragraph ? block.Map(text => string.Concat(text.Split('\uE000').Select(Number))) : block);
    }
}
