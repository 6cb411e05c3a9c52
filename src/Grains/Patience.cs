namespace IcePipeline.Grains;

/// <summary>Makes a background loop's calls again until they succeed, for as long as what stops them can pass.</summary>
internal sealed class Patience(SiloRole role, TimeProvider time)
{
    // A silo that is leaving throws all manner of things for a moment.
    private const int TriesForTheUnforeseen = 4;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    private volatile string? cause;

    /// <summary>What a call is waiting for now.</summary>
    public string? Cause => cause;

    public Task OutlastAsync(Func<Task> call, CancellationToken cancellation) => OutlastAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    public async Task<T> OutlastAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        for (var unforeseen = 0; ; await Task.Delay(Pause, time, cancellation))
        {
            try
            {
                var result = await call();
                cause = null;
                return result;
            }
            catch (Exception fault) when (role.WaitsOut(fault))
            {
                cause = fault is OperationCanceledException ? cause : Faults.Describe(fault);
            }
            catch (Exception fault) when (role.InCluster && !Faults.IsOfSurroundings(fault) && fault is not (SupersededException or CancelledException) && ++unforeseen < TriesForTheUnforeseen)
            {
                cause = fault.Message;
            }
        }
    }
}
