using System.Text.Json;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Silo.Api.Campaigns;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Models;

/// <param name="Epochs">How many passes over the corrected frames.</param>
/// <param name="Input">Where the frames are now; null if they lie where they did.</param>
internal sealed record LearningOrder(int Epochs = FineTuning.UsualEpochs, string? Input = null);

internal static class LearningRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var learning = api.MapGroup("/campaigns/{campaign}/learning").WithTags("Models");
        learning.MapGet("", ListAsync).Named("ListLearning", "The fine-tunings on this campaign's corrections, the newest first.");
        learning.MapPost("", StartAsync).Named("StartLearning", "Fine-tune the campaign's model on its corrections, and answer at once. Asking again joins the job, or resumes it.");
        learning.MapPost("/{job}/cancel", CancelAsync).Named("CancelLearning", "Stop a fine-tuning. Its last checkpoint is kept.");
    }

    private static async Task<IReadOnlyList<LearningView>> ListAsync(string campaign, IStore store)
    {
        var result = (await store.FindCampaignAsync(campaign)).Status.Output;
        return [.. (await store.ReadJobsAsync()).Where(each => FineTuning.LearnsFrom(each.Record.Request, result)).Select(each => LearningView.Of(each.Job, each.Record))];
    }

    private static async Task<Accepted<LearningView>> StartAsync(string campaign, LearningOrder order, IStore store, SiloLink silo, CancellationToken cancellation)
    {
        var result = new ReceivedResult((await store.FindCampaignAsync(campaign)).Status.Output);
        var request = await FineTuning.PrepareAsync(result, order.Input is null ? [] : [order.Input], order.Epochs, store, cancellation);
        await silo.Grains.GetGrain<ITrainingGrain>(request.Id()).SubmitAsync(JsonSerializer.Serialize(request, Json.Compact));
        return TypedResults.Accepted($"{ApiRoutes.Root}/campaigns/{campaign}/learning", await FindAsync(campaign, request.Id(), store));
    }

    private static async Task<LearningView> CancelAsync(string campaign, string job, IStore store, SiloLink silo)
    {
        await FindAsync(campaign, job, store);
        await silo.Grains.GetGrain<ITrainingGrain>(job).CancelAsync();
        return await FindAsync(campaign, job, store);
    }

    private static async Task<LearningView> FindAsync(string campaign, string job, IStore store) =>
        (await ListAsync(campaign, store)).FirstOrDefault(each => each.Job == job) ?? throw ProblemException.NotFound($"{campaign} has no fine-tuning '{job}'.");
}
