using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Formats.Weights;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Campaigns.Schedules;

/// <summary>A bench whose schedule "nightly" follows the model name "field".</summary>
internal sealed class Subscription(Bench bench)
{
    public const string Name = "nightly", Nightly = "0 2 * * *";

    public IStore Store { get; } = new FolderStore(bench.Store);

    public string? Latest => LatestPointer.Read(bench.Output)?.Folder;

    /// <summary>Promotes the baseline with a threshold, which makes it a model of its own. Gives the name of its folder.</summary>
    public async Task<string> PromoteAsync(double threshold)
    {
        var (registry, model) = (new ModelRegistry(Store), Model.Create(new ModelCard { Network = null, Threshold = threshold }, new Dictionary<string, Weight>(), "test"));
        await registry.AddAsync(model);
        await registry.Names.PromoteAsync("field", model.Digest);
        return model.Digest[..12];
    }

    public Task<ScheduleRecord> ReadAsync() => new ScheduleRegistry(Store).RequireAsync(Name);

    /// <summary>Each submission of a campaign gives it another run.</summary>
    public async Task<string> RunOfAsync(string folder) =>
        (await Store.RequireAsync<CampaignRecord>(CampaignRecord.Key(CampaignRecord.IdOf(bench[$"out/{folder}"])))).Setup.Run;

    public string[] Command(params string[] words) => ["schedule", .. words, "--store", bench.Store, "--json"];

    public Task<Outcome> AddAsync(string cron = Nightly, params string[] more) =>
        Icepipe.RunAsync(Command(["add", Name, bench.Input, "--out", bench.Output, "--cron", cron, "--model", "field", .. more]));
}
