using HazardMeta.Page.Exchange;

namespace HazardMeta.Page.Data;

/// <summary>
/// The texts that were typed or pasted into a table and may be patients' rows. A browser stores only their names,
/// so they are held here, in memory, to outlive a reload. Thread-safe.
/// </summary>
internal sealed class Drafts
{
    private const int Most = 500_000;

    private readonly Dictionary<string, string> texts = [];

    /// <summary>Remembers the texts that a request has, and fills in those that it lacks.</summary>
    public Request Complete(Request request) =>
        request with
        {
            Corrections = Array.ConvertAll(request.Corrections, Complete),
            Pinned = request.Pinned is null ? null : Array.ConvertAll(request.Pinned, Complete),
        };

    /// <summary>A draft's name starts with that of its work.</summary>
    public void Forget(string work)
    {
        lock (texts)
        {
            foreach (string name in texts.Keys.Where(name => name.StartsWith(work, StringComparison.Ordinal)))
            {
                texts.Remove(name);
            }
        }
    }

    private Correction Complete(Correction correction)
    {
        if (correction.Draft is not { } name)
        {
            return correction;
        }

        lock (texts)
        {
            if (correction.Text is not null && texts.Count < Most)
            {
                texts[name] = correction.Text;
            }

            return correction with
            {
                Text = correction.Text ?? texts.GetValueOrDefault(name),
            };
        }
    }
}
