namespace IcePipeline.Contracts;

/// <summary>Keeps a result up to date with its model's name and its input. Its key is the schedule's name, and all its state is in the store.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes whatever is due, and does not wait for it. If the last attempt broke off, it says why instead.</summary>
    Task<string?> WakeAsync();
}
