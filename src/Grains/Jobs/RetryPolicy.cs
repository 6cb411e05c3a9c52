namespace IcePipeline.Grains.Jobs;

/// <summary>Retries a job's calls for as long as an outage lasts.</summary>
internal sealed class RetryPolicy(SiloRole role, TimeProvider time)
{
    // A silo that is shutting down throws many kinds of exception for a moment.
    private const int AttemptsForUnexpectedErrors = 4;

    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5);

    private volatile string? cause;

    /// <summary>Why a call is being retried now, if one is.</summary>
    public string? Cause => cause;

    public Task ExecuteAsync(Func<Task> call, CancellationToken cancellation) => ExecuteAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    public async Task<T> ExecuteAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        for (var unexpected = 0; ; await Task.Delay(Delay, time, cancellation))
        {
            try
            {
                var result = await call();
                cause = null;
                return result;
            }
            catch (Exception fault) when (role.IsOutage(fault))
            {
                cause = fault is OperationCanceledException ? cause : Faults.Describe(fault);
            }
            catch (Exception fault) when (role.InCluster && !Faults.IsOfSurroundings(fault) && ++unexpected < AttemptsForUnexpectedErrors)
            {
                cause = fault.Message;
            }
        }
    }
}
