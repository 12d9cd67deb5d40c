namespace HazardMeta.Page.Data;

/// <summary>Names the files of one request and its pins, so that no two that differ share a place in a downloaded folder.</summary>
internal sealed class FileNames
{
    private const int Longest = 100;

    // What each name was given to. Names go without their endings, which a corrected copy may change.
    private readonly Dictionary<string, string> contents = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The path in a downloaded folder of a file that a user has named.</summary>
    public static string PathOf(string name)
    {
        var letters = name[(name.LastIndexOfAny(['/', '\\']) + 1)..]
            .Select(letter => char.IsControl(letter) || "<>:\"|?*".Contains(letter) ? '_' : letter);
        return "data/" + (string.Concat(letters.TakeLast(Longest)).Trim('.', ' ') is [_, ..] safe ? safe : "trials.csv");
    }

    /// <summary>The name itself, unless another file has it. Then it gets a number, as in trials-2.csv.</summary>
    /// <param name="name">What the user calls it.</param>
    /// <param name="content">Anything that differs where the files do.</param>
    public string Claim(string name, string content)
    {
        string path = PathOf(name),
            stem = Path.GetFileNameWithoutExtension(path);
        for (int number = 1; ; number++)
        {
            string own = number == 1 ? stem : Invariant($"{stem}-{number}");
            if (contents.TryAdd(own, content) || contents[own] == content)
            {
                return own + Path.GetExtension(path);
            }
        }
    }
}
