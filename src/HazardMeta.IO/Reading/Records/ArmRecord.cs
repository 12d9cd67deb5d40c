using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>One arm as its row gives it, under its own treatment's name and before any comparison is chosen.</summary>
/// <param name="Source">Its row.</param>
/// <param name="Label">Its treatment's name.</param>
/// <param name="Side">Its side, if the table's columns say so.</param>
/// <param name="Arm">Its figures, as far as they could be read.</param>
internal sealed record ArmRecord(DataRow Source, string Label, Side? Side, Arm Arm)
{
    /// <summary>Where it stands in the file.</summary>
    public required Location Place { get; init; }

    /// <summary>Its treatment's name without any dose, where doses are read.</summary>
    public string Treatment
    {
        get => field ?? Label;
        init;
    }

    /// <summary>What is wrong with its cells. It matters only if the arm is used.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>What deserves a second look.</summary>
    public IReadOnlyList<Notice> Doubts { get; init; } = [];

    /// <summary>Whether its cells say nothing of the outcome.</summary>
    public bool IsBlank { get; init; }

    /// <summary>Whether its cells say that it has no patients, and no events.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>Whether it stands for a row that the outcome lacks, so that its row is another outcome's.</summary>
    public bool IsSupplied { get; init; }

    /// <summary>Whether it is supplied, and no option says what that lack means.</summary>
    public bool IsUndecided { get; init; }

    /// <summary>The name of its trial in the file, where several were joined as one.</summary>
    public string? FormerTrial { get; init; }

    public int Line => Source.Line;
}
