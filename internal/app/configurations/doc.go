// Package configurations keeps baselines, streams and global configurations, and compares and merges them.
//
// Each project is a component with the stream main. A baseline freezes a stream, and a stream starts from a
// baseline. A global stream belongs to a project too, but selects nothing itself: it has contributions,
// which are configurations of any project or of registered servers. Writers of a project may make
// configurations, edit their details and merge. Its administrators may archive them. None is ever removed.
//
// # IRIs
//
//	/components/{key}                      a project's component; see ComponentIRI
//	/components/{key}/configurations       its container of configurations
//	/configurations/main-{key}             a project's stream main; see MainIRI
//	/configurations/{number}               any other configuration
//	/configurations/{id}/baselines         a stream's container of baselines
//	/configurations/{id}/streams           a baseline's container of streams
//	/configurations/{id}/selections        the versions that it selects, unless it is global
//	/resources/{id}/versions/{version}     a version; see VersionIRI
//
// They are not below /projects/{key}, where any name may be that of a type's collection.
//
// # Reading and writing in a configuration
//
// [Service.Resolve] turns an IRI into a resource.ConfigurationContext. With resource.WithConfiguration every read
// and write of the resource.Service is then made in it, and resource.Reader.In gives a second one in the
// same transaction. The server does that for each request; see exchange.Exchange.Configuration.
// The functions of this package ignore the context that their Reader or Writer is in.
//
// # Descriptions
//
// A configuration is described by a record in the context resource.Metadata, in its project, which is
// [Configuration.Description] and oslcd:storeID. A Reader in that context can be given to packages listing,
// history and feed. A component has no record, and a main stream has none until it gets a baseline or is
// edited; [Get] and [List] return it all the same.
//
// # Transactions
//
// Functions that take a Reader or a Writer run in its transaction, and contact no other server.
// The methods of [Service] may, and so must not be called inside a transaction.
package configurations
