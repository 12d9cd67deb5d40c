using HazardMeta.Data;

namespace HazardMeta.IO.Reading;

/// <summary>The names that say that an arm is a control.</summary>
internal static class ControlNames
{
    public static bool IsUsualControl(string label) => Vocabulary.Controls.Contains(new Heading(label).Key);

    /// <summary>Whether it is a control's name in words, and not a code that any column could hold.</summary>
    public static bool SaysControl(string label) =>
        label.Any(char.IsLetter) && IsUsualControl(label) && new Heading(label).Key is not ("false" or "historical");

    /// <summary>--control names the main trials' control; history may call its arms otherwise, or nothing.</summary>
    public static bool IsHistoricalControl(string label, ReadOptions options) =>
        label.Length == 0 || IsUsualControl(label) || Spelling.Find(label, options.Control) is not null;
}
