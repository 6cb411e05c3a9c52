using IcePipeline.Benchmarks.Rig;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Client;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Grains;

public sealed class ReportingTests
{
    [Fact]
    public async Task A_report_whose_staged_files_another_activation_cleared_is_made_again()
    {
        using var bench = new Bench().WithFrames(2);
        var (stages, clearing, cleared) = (Path.Combine(bench.Output, StagedTree.Stages), new Lock(), false);
        bool HasReport(string stage) => File.Exists(Path.Combine(bench.Output, StagedTree.PathOf(Path.GetFileName(stage), ResultFolder.ReportFile)));

        // The store is read between staging the report and publishing it.
        var store = new SlowStore(new FolderStore(bench.Store), () =>
        {
            lock (clearing)
            {
                if (!cleared && Directory.Exists(stages) && Array.Find(Directory.GetDirectories(stages), HasReport) is { } stage)
                {
                    Directory.Delete(stage, recursive: true);
                    cleared = true;
                }
            }

            return Task.CompletedTask;
        });
        await using var silo = await EmbeddedSilo.StartAsync(store, TraceAloneCommand.For(store), default);
        var client = new IcePipelineClient(silo.Grains);

        var campaign = (await client.SubmitAsync(bench.Request)).Campaign;
        var last = await client.FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit);

        Assert.True(cleared);
        Assert.Equal((CampaignPhase.Finished, null), (last.Phase, last.Error));
        Assert.Equal(2, Assert.Single((await client.FetchReportAsync(campaign)).Transects).Frames);
    }
}
