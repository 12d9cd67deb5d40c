using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace HazardMeta.IO.Files;

/// <summary>Shorthand for writing JSON in a fixed order, the same on every platform.</summary>
internal static class JsonText
{
    private const int MostPending = 1 << 16;

    /// <summary>An object that starts with its <c>formatVersion</c>.</summary>
    public static string Document(int version, Action<Utf8JsonWriter> write) => Text(stream => Document(stream, version, write));

    /// <summary>The same, which goes to the stream as it is written.</summary>
    public static void Document(Stream stream, int version, Action<Utf8JsonWriter> write)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", version);
            write(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    /// <summary>What is written to a stream, as text.</summary>
    public static string Text(Action<Stream> write)
    {
        using var buffer = new MemoryStream();
        write(buffer);
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    /// <summary>An object, or null where <paramref name="value"/> is.</summary>
    public static void Object<T>(this Utf8JsonWriter json, string name, T? value, Action<T> write)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        write(value);
        json.WriteEndObject();
    }

    /// <summary>An array of objects, or null where <paramref name="items"/> is.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write)
    {
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
            if (json.BytesPending > MostPending)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>An object with one member for each entry.</summary>
    public static void Members<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<KeyValuePair<string, T>> entries,
        Action<string, T> write
    )
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in entries)
        {
            write(key, value);
        }

        json.WriteEndObject();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>A number, or null for none and for one that JSON cannot hold.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
