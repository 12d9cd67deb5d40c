namespace HazardMeta.Cli.Commands;

/// <summary>Work that only reads, and does not look at a cancellation itself. On a signal it is left behind, and ends with the process.</summary>
internal static class Interruptible
{
    /// <exception cref="OperationCanceledException">The signal came first.</exception>
    public static T Run<T>(Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>();
        void Work()
        {
            try
            {
                result.SetResult(work());
            }
            catch (Exception exception)
            {
                result.SetException(exception);
            }
        }

        new Thread(Work) { IsBackground = true }.Start();
        return result.Task.WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
