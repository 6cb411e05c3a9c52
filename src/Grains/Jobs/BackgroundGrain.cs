namespace IcePipeline.Grains.Jobs;

/// <summary>A grain with long work. Grain calls time out, so the work runs in a background task, which stops when the grain is deactivated.</summary>
internal abstract class BackgroundGrain : Grain, IDisposable
{
    private readonly CancellationTokenSource deactivating = new();

    protected string Id => this.GetPrimaryKeyString();

    protected Task BackgroundTask { get; set; } = Task.CompletedTask;

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await deactivating.CancelAsync();
        await Task.WhenAny(BackgroundTask).WaitAsync(cancellationToken);
    }

    public void Dispose() => deactivating.Dispose();

    protected void RunInBackground(Func<CancellationToken, Task> work)
    {
        var token = deactivating.Token;
        BackgroundTask = Task.Run(() => work(token));
    }
}
