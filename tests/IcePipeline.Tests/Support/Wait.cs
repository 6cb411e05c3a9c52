namespace IcePipeline.Tests.Support;

internal static class Wait
{
    /// <summary>Long enough for a crowded machine. No test is meant to come near it.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(3);

    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(Limit);
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(15));
        while (!await condition())
        {
            await timer.WaitForNextTickAsync(limit.Token);
        }
    }

    public static Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));
}
