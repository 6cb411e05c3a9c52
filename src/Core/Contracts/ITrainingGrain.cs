namespace IcePipeline.Contracts;

/// <summary>
/// Has the workers prepare, augment, train and score. Its key is the request's id, and no call waits for the work.
/// The request and the status travel as JSON, in which they are stored too.
/// </summary>
[Alias("training")]
internal interface ITrainingGrain : IGrainWithStringKey
{
    /// <summary>Starts the job, or joins it if it is running.</summary>
    Task SubmitAsync(string request);

    /// <summary>Null if no such job was submitted.</summary>
    Task<string?> GetStatusAsync();

    /// <summary>The status with the request, or null likewise.</summary>
    Task<string?> GetRecordAsync();

    Task CancelAsync();
}
