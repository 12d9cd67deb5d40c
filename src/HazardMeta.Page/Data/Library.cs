using System.Text.Json;
using HazardMeta.IO.Tables;
using HazardMeta.Page.Exchange;
using Held = System.Collections.Generic.IReadOnlyDictionary<string, byte[]>;

namespace HazardMeta.Page.Data;

/// <summary>Reads the files of requests. It keeps the last few documents, only to save time. Thread-safe.</summary>
internal sealed class Library
{
    private readonly Memo<Document> documents = new(5);
    private readonly Memo<SharedFiles> patients = new(1);

    /// <summary>All on which a request's analysis depends, as text.</summary>
    public static string Key(Request request) =>
        JsonSerializer.Serialize(
            request with
            {
                FirstLine = 0,
                DrawsAllPriors = false,
                Pins = null,
                Pinned = null,
                Label = null,
                Column = null,
            },
            Messages.Default.Request
        );

    /// <summary>The groups of a request's file and its own, as a table that holds nothing else; null if it has none.</summary>
    /// <exception cref="HazardMeta.Data.InputException">The file is no table of groups.</exception>
    public static byte[]? Groups(Request request, Held files)
    {
        GroupMember[] members =
        [
            .. request.Groups is var (source, name) ? GroupFile.Read(name, InputFile.Of(files[source], name)).Members : [],
            .. (request.OwnGroups ?? []).SelectMany(
                group => group.Terms,
                (group, term) => new GroupMember(group.Name, term, TermScope.Group)
            ),
        ];
        return members is [] ? null : GroupFile.Write(members);
    }

    /// <param name="request">What to read, and how.</param>
    /// <param name="files">Its files.</param>
    /// <param name="names">The names that other files of the same download have taken; null if there are none.</param>
    public Document Open(Request request, Held files, FileNames? names = null)
    {
        names ??= new();
        Attachment Named(Attachment file) => file with { Name = names.Claim(file.Name, file.Source) };
        var first = Named(new(request.Source, request.Name));
        Attachment[] more = Array.ConvertAll(request.More ?? [], Named);
        var bare = new Request(first.Source, first.Name, [], [], More: more);
        var ofGroups = bare with { Groups = request.Groups, OwnGroups = request.OwnGroups };
        var corrected = bare with
        {
            Corrections = request.Corrections,
            Options = request.Options.Where(option => option.Key == "sheet").ToDictionary(),
        };
        string? correctedName = request.Corrections is [] ? null : names.Claim(Document.CorrectedName(first.Name), Key(corrected)),
            groupsPath = request is { Groups: null, OwnGroups: null or [] }
                ? null
                : FileNames.PathOf(names.Claim("groups.csv", Key(ofGroups)));
        var options = Options.OfReading(request.Options);
        return documents.Get(
            Key(ofGroups with { Corrections = request.Corrections, Options = options.ToDictionary() }) + correctedName + groupsPath,
            () =>
            {
                var settings = Options.Parse(options);
                var reading = settings.Reading with
                {
                    Subset = (settings.Analysis.Include, settings.Analysis.Exclude),
                    Groups = groupsPath,
                    HeldGroups = Groups(request, files) is { } groups ? InputFile.Of(groups, groupsPath!) : null,

                    // The cells of patients' files stay as they are whatever outcome is chosen.
                    Shared = patients.Get(Key(corrected), () => new([])),
                };
                HeldFile[] others = Array.ConvertAll(more, file => new HeldFile(file.Name, files[file.Source]));
                return new(files[first.Source], first.Name, request.Corrections, reading, others, correctedName);
            }
        );
    }

    public void Clear()
    {
        documents.Clear();
        patients.Clear();
    }
}
