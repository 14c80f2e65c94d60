package configurations

import (
	"context"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
)

// A Service does what may need other servers, or a transaction of its own. Its methods ignore the
// configuration that their ctx names. It is safe for concurrent use.
type Service struct {
	resources *resource.Service
	remotes   *federation.Client
}

// New returns the service for a store's resources, which reaches the registered servers through a client.
func New(resources *resource.Service, remotes *federation.Client) *Service {
	return &Service{resources, remotes}
}

func (s *Service) read(ctx context.Context, caller access.Caller, read func(*resource.Reader) error) error {
	return s.resources.Read(resource.WithConfiguration(ctx, nil), caller, read)
}

// Write is resource.Service.Write in no configuration, for AddStream, SetDetails and SetArchived.
// So they can be called for a request that is in a baseline.
func (s *Service) Write(ctx context.Context, caller access.Caller, write func(*resource.Writer) error) error {
	return s.resources.Write(resource.WithConfiguration(ctx, nil), caller, write)
}
