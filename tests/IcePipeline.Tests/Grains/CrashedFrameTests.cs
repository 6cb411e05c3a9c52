using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Grains;

public sealed class CrashedFrameTests
{
    // Stands in for the child: notes each job, and dies of a signal on frame 2 unless it has been mended. The real child does the rest.
    private const string Child = """
        notes=$1; shift
        while read -r job; do
          echo "$job" >> "$notes"
          case "$job" in *_002.mat*) [ -e "$notes.mended" ] || { echo '{}'; kill -KILL $$; } ;; esac
          { printf '%s\n' "$job"; cat; } | "$@"; exit
        done
        """;

    [LinuxFact]
    public async Task A_frame_that_kills_its_worker_is_quarantined_after_three_tries_alone_and_retry_tries_again()
    {
        using var bench = new Bench().WithFrames(3);
        var store = new FolderStore(bench.Store);
        await LeaveInHandAsync(bench, store, "Data_20120330_04_002.mat");
        var real = TraceAloneCommand.For(store);
        await using var silo = await EmbeddedSilo.StartAsync(store, new LoneTracerCommand("sh", ["-c", Child, "sh", bench["tries"], real.Program, .. real.Arguments]), default);
        var client = new IcePipelineClient(silo.Grains);

        var report = await FinishAsync(await client.SubmitAsync(bench.Request));
        Assert.Equal(new FrameCounts(3, 2, 0, 1), report.Frames);
        Assert.Equal("Data_20120330_04_002.mat", Assert.Single(report.Quarantined).File);
        Assert.Contains("3 tries alone (exit code 137)", report.Quarantined[0].Cause);

        Assert.Equal(new FrameCounts(3, 0, 2, 1), (await FinishAsync(await client.SubmitAsync(bench.Request))).Frames);
        Assert.Equal(3, File.ReadAllLines(bench["tries"]).Length);

        File.WriteAllText(bench["tries.mended"], "");
        Assert.Equal(new FrameCounts(3, 1, 2, 0), (await FinishAsync(await client.RetryAsync(report.Campaign))).Frames);

        async Task<CampaignReport> FinishAsync(CampaignStatus status)
        {
            Assert.Null((await client.FollowAsync(status.Campaign).LastAsync().AsTask().WaitAsync(Wait.Limit)).Error);
            return await client.FetchReportAsync(status.Campaign);
        }
    }

    // What a worker leaves in the store when it dies with a frame in hand.
    private static Task LeaveInHandAsync(Bench bench, IStore store, string file)
    {
        var digest = Digests.OfBytes(File.ReadAllBytes(Path.Combine(bench.Input, file)));
        return store.PutAsync(FrameReceipt.Key(Planner.Make(bench.Request, bench.Store).Plan.InferenceDigest(digest)), new FrameReceipt(Guid.NewGuid()));
    }
}
