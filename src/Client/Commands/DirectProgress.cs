namespace IcePipeline.Client.Commands;

/// <summary>Reports on the caller's thread. <see cref="Progress{T}"/> posts, so its reports can come late and out of order.</summary>
internal sealed class DirectProgress<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
