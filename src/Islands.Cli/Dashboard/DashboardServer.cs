using System.Net;
using System.Net.Sockets;
using Islands.Cli.Reports.Markup;
using Islands.Runtime;
using Islands.Runtime.Cluster;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Endpoint = Islands.Runtime.Cluster.Endpoint;

namespace Islands.Cli.Dashboard;

/// <summary>
/// Serves live pages, and changes nothing. It is Kestrel without a host, which would take over Ctrl-C, write to standard output
/// and read settings from the user's folder and environment.
/// </summary>
internal sealed class DashboardServer : IDashboard, IHttpApplication<HttpContext>
{
    public const string ScriptPath = "/dashboard.js";

    private readonly TaskCompletionSource<Func<string, LivePage?>> _site =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DashboardAddress _address;
    private readonly IPAddress _listening;
    private readonly KestrelServer _kestrel;

    private DashboardServer(DashboardAddress address, int port)
    {
        (_address, _listening) = (address, address.Resolve());
        var options = new KestrelServerOptions
        {
            AddServerHeader = false,
            Limits = { MaxConcurrentConnections = 200, MaxRequestBodySize = 0 },
        };
        options.Listen(_listening, port);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        _kestrel = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
    }

    public static async Task<IDashboard> OpenAsync(DashboardAddress address)
    {
        var server = new DashboardServer(address, address.Port ?? DashboardAddress.UsualPort);
        try
        {
            await server._kestrel.StartAsync(server, CancellationToken.None);
            return server;
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            server.Dispose();
            return address.Port is { } port
                ? throw new InputException(
                    $"--dashboard cannot listen on {new Endpoint(address.Host, port)}: {fault.GetBaseException().Message}.")
                : await OpenAsync(address with { Port = 0 });
        }
    }

    public void Show(Func<string, LivePage?> pageAt)
    {
        _site.SetResult(pageAt);
        var port = new Uri(_kestrel.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First()).Port;
        var endpoint = new Endpoint(_address.Host, port);
        endpoint = endpoint.IsWildcard ? endpoint with { Host = _address.Alias ?? Dns.GetHostName() } : endpoint;
        Console.Error.WriteLine($"The dashboard is at http://{endpoint}/");
        if (!IPAddress.IsLoopback(_listening))
        {
            Console.Error.WriteLine("warning: The dashboard has no password. Whoever can reach that port can read it.");
        }
    }

    public void Dispose()
    {
        using var grace = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        _kestrel.StopAsync(grace.Token).GetAwaiter().GetResult();
        _kestrel.Dispose();
    }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception)
    {
    }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.CacheControl, headers.XContentTypeOptions, headers.XFrameOptions, headers.Allow) =
            ("no-store", "nosniff", "DENY", "GET, HEAD");
        if (!_address.Admits(request.Host.Host, _listening))
        {
            await SendAsync(
                context, HttpStatusCode.BadRequest, "text/plain", "The dashboard does not answer to this host name.\n");
        }
        else if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            await SendAsync(context, HttpStatusCode.MethodNotAllowed, "text/plain", "The dashboard is read-only.\n");
        }
        else if (request.Path == ScriptPath)
        {
            await SendAsync(context, HttpStatusCode.OK, "text/javascript", WebPage.Asset("dashboard.js"));
        }
        else if ((await _site.Task.WaitAsync(context.RequestAborted))(request.Path.Value ?? "") is { } page)
        {
            await SendAsync(context, await page.ReadAsync());
        }
        else
        {
            await SendAsync(context, HttpStatusCode.NotFound, "text/plain", "There is no such page.\n");
        }
    }

    private static Task SendAsync(HttpContext context, PageVersion version)
    {
        context.Response.Headers.ETag = version.Tag;
        if (context.Request.Headers.IfNoneMatch != version.Tag)
        {
            return SendAsync(context, HttpStatusCode.OK, "text/html", version.Document);
        }

        context.Response.StatusCode = (int)HttpStatusCode.NotModified;
        return Task.CompletedTask;
    }

    private static Task SendAsync(HttpContext context, HttpStatusCode status, string type, string text)
    {
        (context.Response.StatusCode, context.Response.ContentType) = ((int)status, $"{type}; charset=utf-8");
        return context.Response.WriteAsync(text, context.RequestAborted);
    }
}
