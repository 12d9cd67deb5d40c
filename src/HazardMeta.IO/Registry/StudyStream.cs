using System.Text;
using System.Text.Json;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Registry;

/// <summary>Takes the studies out of JSON one at a time, so that memory holds one study whatever the size of the file.</summary>
internal sealed class StudyStream
{
    private const string Advice = "On ClinicalTrials.gov, choose Download, then JSON, with all fields.";

    private readonly Stream stream;
    private readonly string name;
    private readonly Action<JsonElement> take;
    private byte[] buffer = new byte[1 << 16];
    private int start,
        end;
    private bool ended;
    private int total;
    private JsonReaderState state = new(new JsonReaderOptions { AllowMultipleValues = true });

    private StudyStream(Stream stream, string name, Action<JsonElement> take) => (this.stream, this.name, this.take) = (stream, name, take);

    private enum Step
    {
        Token,
        Value,
    }

    /// <summary>Hands over each study, and returns whether the file ends with a page of the API that names a next one, and any page's count of all studies.</summary>
    /// <exception cref="InputException">It is damaged, or holds something else.</exception>
    public static (bool HasNext, int Total) Read(Stream stream, string name, Action<JsonElement> take)
    {
        var studies = new StudyStream(stream, name, take);
        try
        {
            return (studies.ReadAll(), studies.total);
        }
        catch (JsonException exception)
        {
            throw new InputException(
                studies.CouldGoOn()
                    ? $"{name} ends in the middle of its JSON, so the download was cut short. Download it again."
                    : Say(
                        $"{name} is not valid JSON, on line {exception.LineNumber + 1}. Download it again; do not edit it, but the table that {Subcommand.Import} makes of it."
                    )
            );
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"{name} holds text that is not valid Unicode. Download it again.");
        }
    }

    private bool ReadAll()
    {
        end = stream.ReadAtLeast(buffer, 3, throwOnEndOfStream: false);
        start = buffer.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
        bool promisesMore = false;
        var token = Next(Step.Token).Type;
        if (token == JsonTokenType.None)
        {
            throw new InputException($"{name} is empty. Download it again.");
        }

        for (; token != JsonTokenType.None; token = Next(Step.Token).Type)
        {
            if (token == JsonTokenType.StartArray)
            {
                while (Next(Step.Token).Type is not JsonTokenType.EndArray and var item)
                {
                    promisesMore = ReadObject(item);
                }
            }
            else
            {
                promisesMore = ReadObject(token);
            }
        }

        return promisesMore;
    }

    // An object is a study or a page of them, and only its members tell which. So a study's are gathered, and a page's are passed on.
    private bool ReadObject(JsonTokenType opening)
    {
        using var study = new MemoryStream();
        var names = new List<string>();
        while (opening == JsonTokenType.StartObject && Next(Step.Token) is { Type: JsonTokenType.PropertyName, Name: { } member })
        {
            if (names.Count < 20)
            {
                names.Add(member);
            }

            if (member == "studies")
            {
                for (
                    var item = Next(Step.Token).Type == JsonTokenType.StartArray ? Next(Step.Token).Type : throw Foreign(names);
                    item != JsonTokenType.EndArray;
                    item = Next(Step.Token).Type
                )
                {
                    ReadObject(item);
                }
            }
            else if (Next(Step.Value).Value is var value && member is "protocolSection" or "resultsSection")
            {
                study.Write(Encoding.UTF8.GetBytes($"{(study.Length == 0 ? '{' : ',')}\"{member}\":"));
                study.Write(value.Span);
                CheckSize(study.Length);
            }
            else if (member == "totalCount" && int.TryParse(value.Span, out int count))
            {
                total = Math.Max(total, count);
            }
        }

        if (study.Length > 0)
        {
            study.WriteByte((byte)'}');
            using var document = JsonDocument.Parse(study.GetBuffer().AsMemory(0, (int)study.Length));
            take(document.RootElement);
        }

        return study.Length > 0 || names.Contains("studies") ? names.Contains("nextPageToken") : throw Foreign(names);
    }

    // The next token or the next whole value, which stays valid until the call after. None is the end.
    private (JsonTokenType Type, string? Name, ReadOnlyMemory<byte> Value) Next(Step step)
    {
        for (; ; Fill())
        {
            var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), ended, state);
            bool read = reader.Read();
            int from = start + (int)reader.TokenStartIndex;
            if (read && (step == Step.Token || reader.TrySkip()))
            {
                (start, state) = (start + (int)reader.BytesConsumed, reader.CurrentState);
                return (
                    reader.TokenType,
                    reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null,
                    buffer.AsMemory(from..start)
                );
            }

            if (ended)
            {
                return reader.CurrentDepth == 0 ? default : throw new JsonException();
            }
        }
    }

    // Whether what is left would be JSON if more followed.
    private bool CouldGoOn()
    {
        var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), isFinalBlock: false, state);
        try
        {
            while (reader.Read()) { }
            return ended;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private void Fill()
    {
        CheckSize(end - start);
        byte[] next = end - start > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        buffer.AsSpan(start..end).CopyTo(next);
        (buffer, end, start) = (next, end - start, 0);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        ended = end < buffer.Length;
    }

    private void CheckSize(long bytes)
    {
        if (bytes > FileLimits.Bytes)
        {
            throw new InputException(
                Invariant($"{name} has a part of more than {FileLimits.Bytes / 1_000_000} MB, which no study has. {Advice}")
            );
        }
    }

    private InputException Foreign(List<string> members) =>
        new(
            members.Exists(member => member is "FullStudiesResponse" or "Study" or "StudyFieldsResponse")
                ? $"{name} is in the format of the registry's retired API. {Advice}"
                : $"{name} is JSON, but not ClinicalTrials.gov records: {(members is [] ? "it has no study's members" : $"it has {Spelling.List(members)}")}, and no 'protocolSection' or 'studies'. {Advice}"
        );
}
