namespace HazardMeta.IO.Reading;

/// <summary>The columns by which a table of registry records is known.</summary>
internal static class RegistryColumns
{
    public const string Threshold = "listed above %",
        TimeFrame = "registry time frame";

    public static bool AreIn(ColumnMap map) => Find(map, TimeFrame) is not null;

    public static int? Find(ColumnMap map, string header) => map.Header.Named(header) is [var column] ? column : null;
}
