namespace IcePipeline.Tests.Campaigns.Schedules;

public sealed class ScheduleCommandTests
{
    [Fact]
    public async Task Run_now_needs_no_cluster_keeps_the_settings_and_a_schedule_added_again_keeps_its_results()
    {
        using var bench = new Bench().WithFrames(2);
        var subscription = new Subscription(bench);
        var folder = await subscription.PromoteAsync(0.5);
        await subscription.AddAsync(more: ["--transect-km", "1.5"]);

        var ran = (await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name))).Json;
        Assert.Equal((true, 2), (ran.GetProperty("ran").GetBoolean(), ran.GetProperty("report").GetProperty("transects").GetArrayLength()));
        Assert.False((await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name))).Json.GetProperty("ran").GetBoolean());

        Assert.Equal(2, (await subscription.AddAsync()).ExitCode);
        await Icepipe.RunAsync(subscription.Command("remove", Subscription.Name));
        Assert.Equal(2, (await Icepipe.RunAsync(subscription.Command("run-now", Subscription.Name))).ExitCode);
        Assert.Equal(bench[$"out/{folder}"], (await subscription.AddAsync()).Json.GetProperty("latest").GetString());
    }

    [Theory]
    [InlineData("a", "0 2 * *", "default", "out", "five fields")]
    [InlineData("a", "", "default", "out", "five fields")]
    [InlineData("a", "0 0 30 2 *", "default", "out", "never comes")]
    [InlineData("../a", "@daily", "default", "out", "cannot name a schedule")]
    [InlineData("a", "@daily", "unheard-of", "out", "neither a file")]
    [InlineData("a", "@daily", "default", "in/results", "outside the input")]
    public async Task A_schedule_that_could_not_work_is_refused(string name, string cron, string model, string output, string cause)
    {
        using var bench = new Bench().WithFrames(1);

        var outcome = await Icepipe.RunAsync(new Subscription(bench).Command("add", name, bench.Input, "--out", bench[output], "--cron", cron, "--model", model));

        Assert.Equal((2, 0), (outcome.ExitCode, bench.Entries("schedules")));
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }
}
