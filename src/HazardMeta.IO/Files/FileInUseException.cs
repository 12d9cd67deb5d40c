namespace HazardMeta.IO.Files;

/// <summary>The system refuses to replace a file of an earlier report, as Windows does while Excel or Word has it open. The folder is as it was.</summary>
internal sealed class FileInUseException : IOException
{
    internal FileInUseException(string path, Exception cause)
        : base(
            $"'{path}' cannot be replaced: another program has it open, or it is protected. The folder is as it was. Close that file, and run the same command again.",
            cause
        )
    { }
}
