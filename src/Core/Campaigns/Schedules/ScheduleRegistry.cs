using System.Text.RegularExpressions;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

/// <summary>The schedules of a store. Changing them needs no silo: those that serve keep looking.</summary>
internal sealed partial class ScheduleRegistry(IStore store)
{
    private const string Folder = "schedules/";

    /// <exception cref="UnusableInputException">With every fault, one a line.</exception>
    public async Task<ScheduleRecord> AddAsync(string name, string cron, CampaignRequest request, DateTimeOffset now)
    {
        var faults = new List<string>();
        if (!ValidName().IsMatch(name))
        {
            faults.Add($"'{name}' cannot name a schedule: a name is up to 64 lower-case letters, digits, '-' and '_', and begins with a letter or digit.");
        }

        var due = Gather(() => CronSchedule.After(cron, now), faults);
        if (Gather(() => Planner.Make(request, store.Location), faults) is { } planned)
        {
            request = planned.Request with { Replace = false };
            faults.AddRange(await FaultsAsync(name, request).ToListAsync());
        }

        if (faults.Count > 0)
        {
            throw new UnusableInputException(faults);
        }

        // What an earlier schedule left in this root stays the latest until there is something newer.
        ScheduledResult[] left = LatestPointer.Read(request.Output) is { } latest ? [new(latest.Folder, latest.ModelDigest, null, latest.Finished, latest.Frames)] : [];
        return await store.UpdateAsync<ScheduleRecord>(Folder + name, taken => taken is null
            ? new ScheduleRecord(name, Guid.NewGuid(), cron, request, due) { Results = left }
            : throw new UnusableInputException($"There is a schedule '{name}' already. To change it, remove it and add it again; its results stay."));
    }

    public async Task<ScheduleRecord?> FindAsync(string name, CancellationToken cancellation = default) =>
        ValidName().IsMatch(name) ? await store.GetAsync<ScheduleRecord>(Folder + name, cancellation) : null;

    public async Task<ScheduleRecord> RequireAsync(string name) => await FindAsync(name)
        ?? throw new UnusableInputException($"There is no schedule '{name}' in the store {store.Location}. 'icepipe schedule list' lists those there are.");

    public async Task<List<ScheduleRecord>> ListAsync(CancellationToken cancellation = default)
    {
        var schedules = new List<ScheduleRecord>();
        await foreach (var key in store.ListAsync(Folder, cancellation).Order(StringComparer.Ordinal))
        {
            if (await FindAsync(key[Folder.Length..], cancellation) is { } schedule)
            {
                schedules.Add(schedule);
            }
        }

        return schedules;
    }

    public async Task<ScheduleRecord> RemoveAsync(string name)
    {
        var schedule = await RequireAsync(name);
        await store.DeleteAsync(Folder + name);
        return schedule;
    }

    /// <summary>Changes a schedule, unless it was removed or another process has moved it on. Then the answer is null.</summary>
    public Task<ScheduleRecord?> ChangeAsync(ScheduleRecord known, Func<ScheduleRecord, ScheduleRecord> change) => store.UpdateIfAsync<ScheduleRecord>(
        Folder + known.Name,
        stored => stored?.Id == known.Id && stored.Checked == known.Checked && stored.Active?.Campaign == known.Active?.Campaign,
        stored => change(stored!));

    /// <summary>Asks for a tick now, beside those of the cron expression.</summary>
    public async Task<ScheduleRecord> AskAsync(string name, bool replace = false)
    {
        while (true)
        {
            if (await ChangeAsync(await RequireAsync(name), stored => stored with { Asked = Guid.NewGuid(), AskedToReplace = replace }) is { } asked)
            {
                return asked;
            }
        }
    }

    private static T? Gather<T>(Func<T> make, List<string> faults)
    {
        try
        {
            return make();
        }
        catch (UnusableInputException fault)
        {
            faults.AddRange(fault.Message.Split('\n'));
            return default;
        }
    }

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9_-]{0,63}\z")]
    private static partial Regex ValidName();

    private async IAsyncEnumerable<string> FaultsAsync(string name, CampaignRequest request)
    {
        if (await new ModelNames(store).DigestOfAsync(request.Model) is null)
        {
            yield return $"A schedule follows a model's name, and '{request.Model}' is not one. 'icepipe models promote MODEL --name NAME' makes a name.";
        }

        if (request.Inputs().Append(request.Labels).Any(watched => watched is not null && Locations.IsWithin(request.Output, watched)))
        {
            yield return "--out must lie outside the input and the labels, or each result would look like new input.";
        }

        if (ResultDocuments.IsWhole(request.Output))
        {
            yield return $"{request.Output} is a result folder. A schedule needs a root of its own, in which each model gets a folder.";
        }

        foreach (var other in (await ListAsync()).Where(other => other.Name != name && other.Request.Output == request.Output))
        {
            yield return $"The schedule '{other.Name}' writes to {request.Output} already.";
        }
    }
}
