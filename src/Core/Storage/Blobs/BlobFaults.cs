using Azure;
using Azure.Identity;
using IcePipeline.Contracts;

namespace IcePipeline.Storage.Blobs;

/// <summary>Turns the library's exceptions into the program's. Their text is left behind, since it can quote a signed request.</summary>
internal static class BlobFaults
{
    public static bool IsAbsent(RequestFailedException fault) => fault.Status == 404;

    public static bool LacksContainer(RequestFailedException fault) => fault.ErrorCode == "ContainerNotFound";

    /// <summary>In an account with a hierarchical namespace a folder is a real entry, which Delete Blob refuses.</summary>
    public static bool IsOfFolder(RequestFailedException fault) => fault.ErrorCode is "DirectoryIsNotEmpty" or "OperationNotSupportedOnDirectory";

    public static T Guard<T>(BlobLocation where, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception fault) when (Translate(where, fault) is { } ours)
        {
            throw ours;
        }
    }

    public static async Task<T> GuardAsync<T>(BlobLocation where, Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call();
        }
        catch (Exception fault) when (Translate(where, fault) is { } ours)
        {
            cancellation.ThrowIfCancellationRequested();
            throw ours;
        }
    }

    // A lapsed credential is an outage too: it is mended by the operator, and is no reason to quarantine an archive.
    private static Exception? Translate(BlobLocation where, Exception fault) => fault switch
    {
        AggregateException { InnerExceptions: [.., var last] } => Translate(where, last),
        RequestFailedException { Status: 401 or 403 } refusal => new OutageException($"{where}: Azure refused the credential ({refusal.Status} {refusal.ErrorCode})."),
        RequestFailedException { Status: 408 or 429 or >= 500 } busy => new OutageException($"{where}: Azure is unavailable ({busy.Status} {busy.ErrorCode})."),
        RequestFailedException { Status: >= 300 } other => new IOException($"{where}: Azure answered {other.Status} {other.ErrorCode}."),
        AuthenticationFailedException => new OutageException($"{where}: the managed identity gave no token."),
        RequestFailedException or IOException or HttpRequestException or OperationCanceledException => new OutageException($"{where}: Azure storage cannot be reached."),
        _ => null,
    };
}
