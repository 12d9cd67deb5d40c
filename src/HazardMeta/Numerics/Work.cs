using System.Runtime.ExceptionServices;

namespace HazardMeta.Numerics;

/// <summary>Runs independent jobs on a bounded number of threads.</summary>
internal static class Work
{
    /// <summary>Hands out the indices one at a time, in order, and rethrows the first failure as itself.</summary>
    public static void For(int count, int threads, Action<int> job, CancellationToken cancellation)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(index);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        var helpers = new List<Thread>();
        for (int i = 1; i < Math.Min(threads, count); i++)
        {
            helpers.Add(new Thread(Drain) { IsBackground = true });
            helpers[^1].Start();
        }

        Drain();
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();
    }

    /// <summary>The results of <paramref name="job"/> in index order, reporting the share that is done.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> job, IProgress<double>? progress, CancellationToken cancellation)
    {
        var results = new T[count];
        int done = 0;
        For(
            count,
            threads,
            index =>
            {
                results[index] = job(index);
                progress?.Report((double)Interlocked.Increment(ref done) / count);
            },
            cancellation
        );
        return results;
    }
}
