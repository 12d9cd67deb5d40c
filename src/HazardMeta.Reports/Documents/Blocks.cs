using HazardMeta.Data;
using HazardMeta.Reports.Figures;

namespace HazardMeta.Reports.Documents;

/// <summary>A piece of a document. It holds no markup: each renderer words its phrases and escapes them.</summary>
internal abstract record Block
{
    /// <summary>The same with a change to its words.</summary>
    public Block Map(Func<string, string> change) =>
        this switch
        {
            Heading heading => heading with { Text = heading.Text.Map(change) },
            Lead lead => new Lead(lead.Text.Map(change)),
            Paragraph paragraph => paragraph with { Text = paragraph.Text.Map(change), Advice = paragraph.Advice.Map(change) },
            Facts facts => new Facts([.. facts.Items.Select(item => (item.Label, item.Value.Map(change)))]),
            Bullets bullets => bullets with { Items = [.. bullets.Items.Select(item => item.Map(change))] },
            Grid grid => grid with { Rows = [.. grid.Rows.Select(row => Array.ConvertAll(row, cell => change(cell)))] },
            _ => this,
        };
}

internal sealed record Heading(Phrase Text, int Level = 1) : Block;

/// <summary>The finding, set apart at the top.</summary>
internal sealed record Lead(Phrase Text) : Block;

internal sealed record Paragraph(Phrase Text) : Block
{
    /// <summary>What the tool's user can do about it. A report leaves this out.</summary>
    public Phrase Advice { get; init; } = "";

    /// <summary>The text and then any advice.</summary>
    public Phrase Whole => Text.IsEmpty || Advice.IsEmpty ? Text + Advice : Text + " " + Advice;

    /// <summary>Words in bold that lead it in.</summary>
    public string? RunIn { get; init; }

    /// <summary>Whether it is a table's footnote, in smaller type.</summary>
    public bool IsNote { get; init; }
}

internal sealed record Facts(IReadOnlyList<(string Label, Phrase Value)> Items) : Block
{
    /// <summary>Those that have a value.</summary>
    public static Facts Known(IEnumerable<(string Label, Phrase? Value)> facts) =>
        new([.. facts.Where(fact => fact.Value is not null).Select(fact => (fact.Label, fact.Value!))]);
}

internal sealed record Bullets(IReadOnlyList<Phrase> Items, bool AreWarnings = false) : Block;

internal sealed record Command(string Text) : Block;

internal sealed record Picture(Figure Figure) : Block;
