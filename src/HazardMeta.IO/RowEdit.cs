using HazardMeta.Data;

namespace HazardMeta.IO;

/// <summary>Advice to edit the table, in words that every front keeps. The page adds the way to the button that does it.</summary>
internal sealed record RowEdit(string Name) : Referent(Name)
{
    public static readonly RowEdit Delete = new("delete"),
        AddAbove = new("add-above"),
        AddBelow = new("add-below");

    public override string ToString() => Value ?? Name;
}
