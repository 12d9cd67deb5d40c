using HazardMeta.Reports.Figures;

namespace HazardMeta.Reports.Documents;

/// <summary>A piece of a document. It holds plain text only; each renderer escapes it.</summary>
internal abstract record Block
{
    /// <summary>The same with its sentences, and the settings that they mention, in a reader's own words.</summary>
    public Block Reworded(Func<string, string> word) =>
        this switch
        {
            Heading heading => heading with { Text = word(heading.Text) },
            Lead lead => new Lead(word(lead.Text)),
            Paragraph paragraph => paragraph with { Text = word(paragraph.Text), Advice = word(paragraph.Advice) },
            Facts facts => new Facts([.. facts.Items.Select(item => (item.Label, word(item.Value)))]),
            Bullets bullets => bullets with { Items = [.. bullets.Items.Select(word)] },
            Grid grid => grid with { Rows = [.. grid.Rows.Select(row => Array.ConvertAll(row, cell => word(cell)))] },

            _ => this,
        };
}

internal sealed record Heading(string Text, int Level = 1) : Block;

/// <summary>The finding, set apart at the top.</summary>
internal sealed record Lead(string Text) : Block;

internal sealed record Paragraph(string Text) : Block
{
    /// <summary>What the tool's user can do about it. A report leaves this out.</summary>
    public string Advice { get; init; } = "";

    /// <summary>The text and then any advice.</summary>
    public string Whole => Text == "" || Advice == "" ? Text + Advice : $"{Text} {Advice}";

    /// <summary>Words in bold that lead it in.</summary>
    public string? RunIn { get; init; }

    /// <summary>Whether it is a table's footnote, in smaller type.</summary>
    public bool IsNote { get; init; }
}

internal sealed record Facts(IReadOnlyList<(string Label, string Value)> Items) : Block;

internal sealed record Bullets(IReadOnlyList<string> Items, bool AreWarnings = false) : Block;

internal sealed record Command(string Text) : Block;

internal sealed record Picture(Figure Figure) : Block;

/// <summary>A row's place among the others.</summary>
internal enum Depth
{
    Plain,

    /// <summary>The rows after it are its parts.</summary>
    Heading,
    Part,
}

/// <summary>A table to read. <paramref name="Alignment"/> has an l or an r for each column; its last letter serves the rest.</summary>
internal sealed record Grid(string[] Headers, string Alignment, IReadOnlyList<string[]> Rows) : Block
{
    /// <summary>Whether a page lets its reader sort and search it.</summary>
    public bool IsSearchable { get; init; }

    /// <summary>Its title in a report; null for that of the heading above it.</summary>
    public string? Caption { get; init; }

    /// <summary>Whether it lies on its side in print, even if it could be squeezed upright.</summary>
    public bool IsWide { get; init; }

    /// <summary>That of each row; empty if all are plain.</summary>
    public Depth[] Depths { get; init; } = [];

    public bool IsRight(int column) => Alignment[Math.Min(column, Alignment.Length - 1)] == 'r';
}
