BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
INSERT INTO "api_tokens" VALUES(1,'Paywall','d21882f9844cf2f14d37a5a77e494e7c2bfe1cfc031050f0777cbee8abbbe5e6','["content-access/list"]',0,NULL,NULL,'2026-05-14 09:00:00.000000');
INSERT INTO "api_tokens" VALUES(2,'test','bfe9f3d8ebecb1da9deff42684a668605dd7cec348f195f91ab85b2bb903eca2','["content-access/list"]',0,NULL,NULL,'2027-03-10 09:00:00.000000');
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
INSERT INTO "audit_log" VALUES(1,'2026-05-14 09:00:00.000000','admin_tokens.create_view',4,NULL,NULL,'{"api_tokens/1": {}}');
INSERT INTO "audit_log" VALUES(2,'2026-11-15 08:05:00.000000','admin_payments.refund',4,NULL,10,'{"payments/6": {"status": ["paid", "refunded"], "refunded_amount": [0, 10000]}}');
INSERT INTO "audit_log" VALUES(3,'2026-12-10 08:30:00.000000','admin_payments.create_view',4,NULL,2,'{"payments/7": {"status": ["pending", "paid"]}, "subscriptions/12": {}, "families/3": {}}');
INSERT INTO "audit_log" VALUES(4,'2027-03-04 05:18:00.000000','admin_payments.mark',4,NULL,7,'{"payments/11": {"status": ["pending", "paid"]}}');
INSERT INTO "audit_log" VALUES(5,'2027-03-08 07:46:00.000000','admin_webhooks.create_view',4,NULL,NULL,'{"webhook_endpoints/1": {}}');
INSERT INTO "audit_log" VALUES(6,'2027-03-09 08:23:00.000000','admin_payments.create_view',4,NULL,38,'{"users/38": {}, "payments/16": {}}');
INSERT INTO "audit_log" VALUES(7,'2027-03-10 09:00:00.000000','admin_webhooks.show',4,NULL,NULL,'{"webhook_endpoints/1": {}}');
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,7,1,1,'demo','demo','Visa •••• 4242','2026-09-06 04:55:00.000000',NULL,NULL,NULL,0);
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'xsbajnukssnd6xsowm0ugilni89ps2cz','checkout','open',17,NULL,NULL,NULL,NULL,0,0,'2027-03-10 09:00:00.000000','2027-03-10 09:05:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL);
INSERT INTO "child_options" VALUES(2,2,3,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150);
INSERT INTO "child_options" VALUES(5,4,4,12300);
INSERT INTO "child_options" VALUES(6,5,3,NULL);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles');
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts');
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,1,NULL,NULL,'2025-09-16 06:00:00.000000',0,NULL);
INSERT INTO "families" VALUES(2,7,NULL,8,'2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "families" VALUES(3,2,'Lumen Studio',NULL,'2026-12-10 08:30:00.000000',1,'2027-03-07 07:09:00.000000');
INSERT INTO "families" VALUES(4,25,NULL,NULL,'2027-01-24 06:15:00.000000',1,'2027-03-09 08:23:00.000000');
INSERT INTO "families" VALUES(5,9,NULL,NULL,'2027-02-08 05:30:00.000000',0,NULL);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2025-09-16 06:00:00.000000','started','customer',1,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,1,'2025-09-17 06:37:00.000000','activated','customer',5,5,'{}');
INSERT INTO "family_history" VALUES(3,1,'2026-02-03 07:20:00.000000','activated','customer',6,6,'{}');
INSERT INTO "family_history" VALUES(4,2,'2026-04-04 04:20:00.000000','started','customer',7,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(5,2,'2026-04-04 04:20:00.000000','activated','customer',8,8,'{}');
INSERT INTO "family_history" VALUES(6,1,'2026-09-06 04:55:00.000000','renewed','customer',1,NULL,'{"end": "2027-09-16T06:00:00Z", "count": 2}');
INSERT INTO "family_history" VALUES(7,3,'2026-12-10 08:30:00.000000','started','staff',4,NULL,'{"count": 33}');
INSERT INTO "family_history" VALUES(8,3,'2026-12-11 04:07:00.000000','named','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(9,3,'2026-12-11 04:07:00.000000','join_link_set','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(10,3,'2026-12-11 04:07:00.000000','activated','customer',11,11,'{}');
INSERT INTO "family_history" VALUES(11,3,'2026-12-12 04:44:00.000000','activated','customer',12,12,'{}');
INSERT INTO "family_history" VALUES(12,3,'2026-12-15 06:35:00.000000','activated','customer',13,13,'{}');
INSERT INTO "family_history" VALUES(13,3,'2026-12-19 04:03:00.000000','activated','customer',14,14,'{}');
INSERT INTO "family_history" VALUES(14,3,'2026-12-22 05:54:00.000000','activated','customer',15,15,'{}');
INSERT INTO "family_history" VALUES(15,3,'2026-12-26 08:22:00.000000','activated','customer',16,16,'{}');
INSERT INTO "family_history" VALUES(16,3,'2026-12-29 05:13:00.000000','activated','customer',17,17,'{}');
INSERT INTO "family_history" VALUES(17,3,'2027-01-02 07:41:00.000000','activated','customer',18,18,'{}');
INSERT INTO "family_history" VALUES(18,3,'2027-01-05 04:32:00.000000','activated','customer',19,19,'{}');
INSERT INTO "family_history" VALUES(19,3,'2027-01-09 07:00:00.000000','activated','customer',20,20,'{}');
INSERT INTO "family_history" VALUES(20,3,'2027-01-12 08:51:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(21,3,'2027-01-16 06:19:00.000000','activated','customer',22,22,'{}');
INSERT INTO "family_history" VALUES(22,3,'2027-01-19 08:10:00.000000','activated','customer',23,23,'{}');
INSERT INTO "family_history" VALUES(23,3,'2027-01-23 05:38:00.000000','activated','customer',24,24,'{}');
INSERT INTO "family_history" VALUES(24,4,'2027-01-24 06:15:00.000000','started','customer',25,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(25,3,'2027-01-26 07:29:00.000000','activated','customer',26,26,'{}');
INSERT INTO "family_history" VALUES(26,3,'2027-01-30 04:57:00.000000','activated','customer',27,27,'{}');
INSERT INTO "family_history" VALUES(27,3,'2027-02-02 06:48:00.000000','activated','customer',28,28,'{}');
INSERT INTO "family_history" VALUES(28,3,'2027-02-06 04:16:00.000000','activated','customer',29,29,'{}');
INSERT INTO "family_history" VALUES(29,5,'2027-02-08 05:30:00.000000','started','customer',9,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(30,3,'2027-02-09 06:07:00.000000','activated','customer',30,30,'{}');
INSERT INTO "family_history" VALUES(31,3,'2027-02-13 08:35:00.000000','activated','customer',31,31,'{}');
INSERT INTO "family_history" VALUES(32,3,'2027-02-16 05:26:00.000000','activated','customer',32,32,'{}');
INSERT INTO "family_history" VALUES(33,3,'2027-02-20 07:54:00.000000','activated','customer',33,33,'{}');
INSERT INTO "family_history" VALUES(34,3,'2027-02-23 04:45:00.000000','activated','customer',34,34,'{}');
INSERT INTO "family_history" VALUES(35,4,'2027-02-26 06:36:00.000000','activated','customer',35,35,'{}');
INSERT INTO "family_history" VALUES(36,3,'2027-02-27 07:13:00.000000','activated','customer',36,36,'{}');
INSERT INTO "family_history" VALUES(37,3,'2027-03-02 04:04:00.000000','activated','customer',37,37,'{}');
INSERT INTO "family_history" VALUES(38,3,'2027-03-05 05:55:00.000000','removed','customer',2,11,'{}');
INSERT INTO "family_history" VALUES(39,3,'2027-03-05 05:55:00.000000','manager_added','customer',2,NULL,'{"email": "alex.berg@lumen.example.com"}');
INSERT INTO "family_history" VALUES(40,3,'2027-03-05 05:55:00.000000','seats_added','customer',2,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(41,2,'2027-03-06 06:32:00.000000','renewed','customer',7,NULL,'{"end": "2028-04-04T04:20:00Z", "count": 1}');
INSERT INTO "family_history" VALUES(42,2,'2027-03-06 06:32:00.000000','offered','customer',7,8,'{}');
INSERT INTO "family_history" VALUES(43,3,'2027-03-07 07:09:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "iris.moreau@lumen.example.com"}');
INSERT INTO "family_history" VALUES(44,1,'2027-03-08 07:46:00.000000','noted','customer',1,NULL,'{}');
INSERT INTO "family_history" VALUES(45,4,'2027-03-09 08:23:00.000000','invited','customer',25,NULL,'{"count": 1, "email": "tomas@example.com"}');
CREATE TABLE family_managers (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "family_managers" VALUES(3,12);
CREATE TABLE family_types (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days'))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day');
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,NULL,NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
INSERT INTO "figures" VALUES(1,'{"counted_at": "2027-03-10T09:00:00Z", "active_owners": 5, "seats_taken": 28, "seats_unused": 18, "seats_opened": 46, "paying_subscribers": 30, "unused_paid_seats": 16, "gifts_waiting": 2, "activations": {"2026-12-21": 2, "2026-12-28": 2, "2027-01-04": 2, "2027-01-11": 2, "2027-01-18": 2, "2027-01-25": 2, "2027-02-01": 2, "2027-02-08": 2, "2027-02-15": 2, "2027-02-22": 3, "2027-03-01": 1, "2027-03-08": 0}}');
CREATE TABLE gifts (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled'))
);
INSERT INTO "gifts" VALUES(1,8,'sent','tomas@example.com','2026-12-24 08:00:00.000000',NULL,'Europe/Bratislava','en','Tomáš','Hana Nováková','Try it, you will like it.',NULL,NULL,'2026-12-25 07:45:00.000000',3,18,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(2,13,'not_sent',NULL,NULL,'jbe4i0akb7hoy8e61ba8nepjpk3inwx2','Europe/Bratislava','en','Mrs Kováčová','Hana Nováková','Thank you for watering the plants.',NULL,NULL,NULL,NULL,NULL,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(3,15,'not_sent','klara@example.com','2027-03-21 08:00:00.000000',NULL,'Europe/Bratislava','en','Klára','Hana Nováková','Happy birthday! A year of good mornings.','2027-03-21 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,2,'1 year',NULL);
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
INSERT INTO "join_links" VALUES(1,3,3,'kpv1tmpa1xrxec99d7rwi8dincob8sql','["lumen.example.com"]');
CREATE TABLE mailed_links (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code), 
	CONSTRAINT ck_mailed_links_purpose CHECK (purpose IN ('sign_in', 'reset_password', 'confirm_address', 'change_address'))
);
INSERT INTO "mailed_links" VALUES(1,'h07x6rc2av7ptish14ghr4r6nkislw6s','sign_in',7,'ingrid.sand@example.com',NULL,'2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(2,'lzpx70exgoy3oal2koryfo5eslf5xrbc','sign_in',9,'amara.diallo@example.com',NULL,'2026-12-10 05:00:00.000000');
INSERT INTO "mailed_links" VALUES(3,'wm8zymou0qns836kaxgpsbwse0mcchj4','sign_in',3,'tomas@example.com','/gifts','2027-01-24 07:45:00.000000');
INSERT INTO "mailed_links" VALUES(4,'3pgdesjc7juf7f3x4ugj7tsm0p8cqlkw','sign_in',25,'lubica.stastna@example.com',NULL,'2027-02-23 06:15:00.000000');
INSERT INTO "mailed_links" VALUES(5,'d2b8kbemz52emz9xlr9aymfqw3d34151','sign_in',9,'amara.diallo@example.com',NULL,'2027-03-10 05:30:00.000000');
INSERT INTO "mailed_links" VALUES(6,'20qp0x70te8oxtpehk058vqkev46126t','sign_in',12,'alex.berg@lumen.example.com','/families/3','2027-04-04 05:55:00.000000');
INSERT INTO "mailed_links" VALUES(7,'2rtfurpzqpjx1uaezm8el53zt94nadgx','sign_in',7,'ingrid.sand@example.com',NULL,'2027-04-05 06:32:00.000000');
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "7141995983", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/andb56p30uesv1qmy9u8zwdz90s1bppw", "start_at": "2025-07-18T11:00:00+02:00", "end_at": "2025-08-18T11:00:00+02:00", "seats": 0}',1,NULL,'117fs9tik4ls15anr0f5ao5r76xbxfyl','queued',0,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "4420022632", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/de5qj2l7jwv197kz5gonlxorze7rjhh3", "start_at": "2025-09-16T08:00:00+02:00", "end_at": "2026-09-16T08:00:00+02:00", "seats": 4}',2,NULL,'6o0u9yl27xqg11fh30qeqbvkidl1or68','queued',0,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'ingrid.sand@example.com',7,'en','{"has_password": false, "variable_symbol": "1728033879", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/gwwczbjinhobgt0aywyogv23p8j6ifv8", "start_at": "2026-04-04T06:20:00+02:00", "end_at": "2027-04-04T06:20:00+02:00", "seats": 3}',3,'/link/h07x6rc2av7ptish14ghr4r6nkislw6s','hrlu9egz36g0juv3slbpkp09l5a2mdrh','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "4125880411", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/a9z6xn07zmmr2oat00qmmobe5r4pc8q6", "start_at": "2026-09-16T08:00:00+02:00", "end_at": "2027-09-16T08:00:00+02:00", "seats": 4}',4,NULL,'0hpponkwj5ott3v2jpth4pixdom192b5','queued',0,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(5,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "4208465602", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/07dsgs895lci9dfrpiylnhrpit24b4ir", "start_at": "2026-11-10T06:00:00+01:00", "end_at": "2027-11-10T06:00:00+01:00", "seats": 0}',5,'/link/lzpx70exgoy3oal2koryfo5eslf5xrbc','851rytsx4xjm4e8y494okknji0g8cxa2','queued',0,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(6,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "6406766411", "amount": 215500, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/fr8s7z8o9oyb9ky82dkhcrmosorb5f72", "start_at": "2026-12-10T09:30:00+01:00", "end_at": "2027-12-10T09:30:00+01:00", "seats": 33}',7,NULL,'c1zxw2b2acc32pi4d5i2i2wfo106ge3b','queued',0,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(7,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "1139441286", "donated_to_email": "tomas@example.com", "gift_starts_at": "2026-12-24T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/o0oq81fdz8ps0w8nliiz54i4howu5bt3"}',1,NULL,'stq9wzt9nf07f2r5ur6yhyde28tljp1q','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(8,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "1139441286", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/o0oq81fdz8ps0w8nliiz54i4howu5bt3", "start_at": null, "end_at": null, "seats": 0}',8,NULL,'n2j0p7fz1gsg9derg0j46l5n74s9pyww','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(9,'new_subscription_gift',1,'tomas@example.com',3,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Tom\u00e1\u0161", "message": "Try it, you will like it.", "subscription": "Web, monthly", "start_at": "2026-12-25T08:45:00+01:00", "end_at": "2027-01-25T08:45:00+01:00"}',1,'/link/wm8zymou0qns836kaxgpsbwse0mcchj4','wonbwo8ydz63ii767hp59hrlgsgay0iv','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(10,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "tomas@example.com", "subscription": "Web, monthly"}',NULL,NULL,'ws5zgypvrpgv391ktx8u3nbwf5paw9j2','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(11,'payment_paid',1,'lubica.stastna@example.com',25,'en','{"has_password": false, "variable_symbol": "9954298675", "amount": 22000, "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/l7xx3bpnedry1a8kyxvotdxbp6wrwumi", "start_at": "2027-01-24T07:15:00+01:00", "end_at": "2028-01-24T07:15:00+01:00", "seats": 3}',9,'/link/3pgdesjc7juf7f3x4ugj7tsm0p8cqlkw','qjel181er5wbxvgy86klttaj4loty17t','queued',0,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(12,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "2038629390", "amount": 5466, "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/iwj541fu50ivhh5mirrsg29tazs6pm9f", "start_at": "2027-02-08T06:30:00+01:00", "end_at": "2028-02-08T06:30:00+01:00", "seats": 1}',10,'/link/d2b8kbemz52emz9xlr9aymfqw3d34151','38i9yy5g3j7ca3zvptfbyj54hepph8h0','queued',0,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(13,'payment_undelivered',1,'ingrid.sand@example.com',7,'en','{"has_password": true, "variable_symbol": "4021950899", "amount": 819, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/4cd1b1n9lk2u8v8eohctr9jxdo3wa0mi"}',11,NULL,'3tgokywixuf6vcjyk2c530txsn9av9zi','queued',0,'2027-03-04 05:18:00.000000','2027-03-04 05:18:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(14,'family_member_removed',1,'luca.marin@lumen.example.com',11,'en','{"owner": "Marek Lindner", "from_at": null}',NULL,NULL,'js593orcn5e13oyu0udgib3gzbmwrbdh','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(15,'family_manager_appointed',1,'alex.berg@lumen.example.com',12,'en','{"owner": "Marek Lindner", "family": "Lumen Studio"}',NULL,'/link/20qp0x70te8oxtpehk058vqkev46126t','idpho0q5he9dlyuu6uywyu663mhnsn3s','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(16,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "6719201640", "amount": 8442, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/9am4w2jf6nqaf0orzyfgk65e3a4vvg0r", "start_at": null, "end_at": null, "seats": 2}',12,NULL,'9gto1d8romv5b3cokeqm2kt6k0twhf15','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(17,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "2682871053", "donated_to_email": null, "gift_starts_at": null, "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": false, "url": "http://portal.test/payments/4iwexiux436rbu8emm9to38305vt8xb4"}',2,NULL,'ng2aj3nubtpp0lnej020e89ty8te1p0l','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(18,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "2682871053", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/4iwexiux436rbu8emm9to38305vt8xb4", "start_at": null, "end_at": null, "seats": 0}',13,NULL,'aa6hy1k74nindaf7e8nno28hl7a9y3eo','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(19,'payment_paid',1,'ingrid.sand@example.com',7,'en','{"has_password": false, "variable_symbol": "6779385874", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/7fhs5nmgp5383vb43vg2r1by7iisyapj", "start_at": "2027-04-04T06:20:00+02:00", "end_at": "2028-04-04T06:20:00+02:00", "seats": 3}',14,'/link/2rtfurpzqpjx1uaezm8el53zt94nadgx','kkqz5o862dvfsq5e7wzjs3qqsvuu5ctd','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(20,'family_transfer_offer',1,'pavel.hora@example.com',8,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,NULL,'1ygi2vb6ddkplx816twe4wguiairfvpb','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(21,'family_invitation',2,'iris.moreau@lumen.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": "Welcome to the team!", "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Iris Moreau"}',NULL,'/activate/7lqfrghrkr3nxg4xdu7vupy4a0iarry7','utymbevue3muk4voocqszdpy1veack0c','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(22,'family_invitation',2,'tomas@example.com',3,'en','{"owner": "\u013dubica \u0160\u0165astn\u00e1", "subscription": "Web", "message": "A month of reading, on me.", "pass_days": 30, "end_at": "2028-01-24T07:15:00+01:00", "name": "Tom\u00e1\u0161 Nov\u00e1k"}',NULL,'/activate/o1qguecupk9bgawq2z484g2zwdtfa4yd','46idblvvr1dgeeqozauq00nnfwnu5l2e','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(23,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "6696134474", "donated_to_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, yearly", "is_at_once": false, "url": "http://portal.test/payments/xkyiv10784z3n9kf35qr9s6uqb10ilrv"}',3,NULL,'y6k7tb1jva5kmx7nq5opi6wecp4344n5','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(24,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "6696134474", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/xkyiv10784z3n9kf35qr9s6uqb10ilrv", "start_at": null, "end_at": null, "seats": 0}',15,NULL,'dvchy8pzkfq65al4i9yb7ppnzc0bjmb1','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(11,2);
INSERT INTO "order_terms" VALUES(12,4);
CREATE TABLE orders (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT ck_orders_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,1,1,'1 month',NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(3,3,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,5,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(4,4,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,7,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(5,5,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,10,2,'1 year',NULL);
INSERT INTO "orders" VALUES(6,6,'taken_back',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,11,2,'1 year',NULL);
INSERT INTO "orders" VALUES(7,7,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,12,8,'1 year','{"counts": {"3": 28, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(8,8,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(9,9,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,28,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(10,10,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',10,'2027-11-10 05:00:00.000000',33,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}');
INSERT INTO "orders" VALUES(11,11,'undeliverable',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-04-04 04:20:00.000000',NULL,7,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(12,12,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-12-10 08:30:00.000000',NULL,8,'1 year','{"counts": {"3": 2}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(13,13,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(14,14,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,42,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(15,15,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,'1 year',NULL);
INSERT INTO "orders" VALUES(16,16,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,7,'1 year','{"counts": {"3": 12}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(17,17,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,'1 month',NULL);
CREATE TABLE payment_items (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type = 'credit'), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id)
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',3,'Web',28,5500,2300);
INSERT INTO "payment_items" VALUES(8,7,'subscription_type',4,'Club',5,12300,2300);
INSERT INTO "payment_items" VALUES(9,8,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(10,9,'subscription_type',9,'Patron',1,22000,2300);
INSERT INTO "payment_items" VALUES(11,10,'subscription_type',6,'Duo',1,13000,2300);
INSERT INTO "payment_items" VALUES(12,10,'credit',2,'Unused time: Web, yearly',1,-7534,2300);
INSERT INTO "payment_items" VALUES(13,11,'subscription_type',7,'Team, until 4 April 2027',1,819,2300);
INSERT INTO "payment_items" VALUES(14,12,'subscription_type',3,'Web, until 10 December 2027',2,4221,2300);
INSERT INTO "payment_items" VALUES(15,13,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(16,14,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(17,15,'gift',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(18,16,'subscription_type',7,'Team',12,5400,2300);
INSERT INTO "payment_items" VALUES(19,17,'subscription_type',1,'Web, monthly',1,990,2300);
CREATE TABLE payments (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT ck_payments_amount CHECK (refunded_amount BETWEEN 0 AND amount), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded'))
);
INSERT INTO "payments" VALUES(1,'7141995983','andb56p30uesv1qmy9u8zwdz90s1bppw',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL);
INSERT INTO "payments" VALUES(2,'4420022632','de5qj2l7jwv197kz5gonlxorze7rjhh3',NULL,1,'hana@example.com','bank_transfer','paid',15000,0,'EUR','{}',NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL);
INSERT INTO "payments" VALUES(3,'1728033879','gwwczbjinhobgt0aywyogv23p8j6ifv8',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL);
INSERT INTO "payments" VALUES(4,'4125880411','a9z6xn07zmmr2oat00qmmobe5r4pc8q6',NULL,1,'hana@example.com','bank_transfer','paid',15000,0,'EUR','{}',NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL);
INSERT INTO "payments" VALUES(5,'4208465602','07dsgs895lci9dfrpiylnhrpit24b4ir',NULL,9,'amara.diallo@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(6,'3695063710','smohchjyu7djpyk2h7b3terf2jvgatwr',NULL,10,'10@erased.invalid','bank_transfer','refunded',10000,10000,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(7,'6406766411','fr8s7z8o9oyb9ky82dkhcrmosorb5f72',NULL,2,'office@lumen.example.com','bank_transfer','paid',215500,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL);
INSERT INTO "payments" VALUES(8,'1139441286','o0oq81fdz8ps0w8nliiz54i4howu5bt3',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL);
INSERT INTO "payments" VALUES(9,'9954298675','l7xx3bpnedry1a8kyxvotdxbp6wrwumi',NULL,25,'lubica.stastna@example.com','bank_transfer','paid',22000,0,'EUR','{}',NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL);
INSERT INTO "payments" VALUES(10,'2038629390','iwj541fu50ivhh5mirrsg29tazs6pm9f',NULL,9,'amara.diallo@example.com','bank_transfer','paid',5466,0,'EUR','{}',NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL);
INSERT INTO "payments" VALUES(11,'4021950899','4cd1b1n9lk2u8v8eohctr9jxdo3wa0mi',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',819,0,'EUR','{}',NULL,NULL,'2027-02-13 08:35:00.000000','2027-03-04 05:18:00.000000','undelivered');
INSERT INTO "payments" VALUES(12,'6719201640','9am4w2jf6nqaf0orzyfgk65e3a4vvg0r',NULL,2,'office@lumen.example.com','bank_transfer','paid',8442,0,'EUR','{}',NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "payments" VALUES(13,'2682871053','4iwexiux436rbu8emm9to38305vt8xb4',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(14,'6779385874','7fhs5nmgp5383vb43vg2r1by7iisyapj',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(15,'6696134474','xkyiv10784z3n9kf35qr9s6uqb10ilrv',NULL,1,'hana@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(16,'2629606987','9kvrqe9c2hwvz38l08lts0f8grc2dxnp',NULL,38,'viktor.halas@example.com','bank_transfer','pending',64800,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "payments" VALUES(17,'3255979865','ijz2d7qrfyjwb6wuokow08hlf5uchgnq',NULL,1,'hana@example.com','stripe','pending',990,0,'EUR','{}',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'mail','2027-03-10 09:00:00.000000',NULL);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('hana',1);
INSERT INTO "search_words" VALUES('hana@example.com',1);
INSERT INTO "search_words" VALUES('novakova',1);
INSERT INTO "search_words" VALUES('lindner',2);
INSERT INTO "search_words" VALUES('lumen.example.com',2);
INSERT INTO "search_words" VALUES('marek',2);
INSERT INTO "search_words" VALUES('office@lumen.example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('novak',3);
INSERT INTO "search_words" VALUES('tomas',3);
INSERT INTO "search_words" VALUES('tomas@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('sara',4);
INSERT INTO "search_words" VALUES('staff@example.com',4);
INSERT INTO "search_words" VALUES('weiss',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('novak',5);
INSERT INTO "search_words" VALUES('peter',5);
INSERT INTO "search_words" VALUES('peter.novak@example.com',5);
INSERT INTO "search_words" VALUES('eliska',6);
INSERT INTO "search_words" VALUES('eliska.novakova@example.com',6);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('novakova',6);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('ingrid',7);
INSERT INTO "search_words" VALUES('ingrid.sand@example.com',7);
INSERT INTO "search_words" VALUES('sand',7);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('hora',8);
INSERT INTO "search_words" VALUES('pavel',8);
INSERT INTO "search_words" VALUES('pavel.hora@example.com',8);
INSERT INTO "search_words" VALUES('amara',9);
INSERT INTO "search_words" VALUES('amara.diallo@example.com',9);
INSERT INTO "search_words" VALUES('diallo',9);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('luca',11);
INSERT INTO "search_words" VALUES('luca.marin@lumen.example.com',11);
INSERT INTO "search_words" VALUES('lumen.example.com',11);
INSERT INTO "search_words" VALUES('marin',11);
INSERT INTO "search_words" VALUES('alex',12);
INSERT INTO "search_words" VALUES('alex.berg@lumen.example.com',12);
INSERT INTO "search_words" VALUES('berg',12);
INSERT INTO "search_words" VALUES('lumen.example.com',12);
INSERT INTO "search_words" VALUES('alex',13);
INSERT INTO "search_words" VALUES('alex.costa@lumen.example.com',13);
INSERT INTO "search_words" VALUES('costa',13);
INSERT INTO "search_words" VALUES('lumen.example.com',13);
INSERT INTO "search_words" VALUES('alex',14);
INSERT INTO "search_words" VALUES('alex.fiala@lumen.example.com',14);
INSERT INTO "search_words" VALUES('fiala',14);
INSERT INTO "search_words" VALUES('lumen.example.com',14);
INSERT INTO "search_words" VALUES('alex',15);
INSERT INTO "search_words" VALUES('alex.okafor@lumen.example.com',15);
INSERT INTO "search_words" VALUES('lumen.example.com',15);
INSERT INTO "search_words" VALUES('okafor',15);
INSERT INTO "search_words" VALUES('berg',16);
INSERT INTO "search_words" VALUES('dominika',16);
INSERT INTO "search_words" VALUES('dominika.berg@lumen.example.com',16);
INSERT INTO "search_words" VALUES('lumen.example.com',16);
INSERT INTO "search_words" VALUES('costa',17);
INSERT INTO "search_words" VALUES('dominika',17);
INSERT INTO "search_words" VALUES('dominika.costa@lumen.example.com',17);
INSERT INTO "search_words" VALUES('lumen.example.com',17);
INSERT INTO "search_words" VALUES('dominika',18);
INSERT INTO "search_words" VALUES('dominika.fiala@lumen.example.com',18);
INSERT INTO "search_words" VALUES('fiala',18);
INSERT INTO "search_words" VALUES('lumen.example.com',18);
INSERT INTO "search_words" VALUES('dominika',19);
INSERT INTO "search_words" VALUES('dominika.okafor@lumen.example.com',19);
INSERT INTO "search_words" VALUES('lumen.example.com',19);
INSERT INTO "search_words" VALUES('okafor',19);
INSERT INTO "search_words" VALUES('berg',20);
INSERT INTO "search_words" VALUES('jonas',20);
INSERT INTO "search_words" VALUES('jonas.berg@lumen.example.com',20);
INSERT INTO "search_words" VALUES('lumen.example.com',20);
INSERT INTO "search_words" VALUES('costa',21);
INSERT INTO "search_words" VALUES('jonas',21);
INSERT INTO "search_words" VALUES('jonas.costa@lumen.example.com',21);
INSERT INTO "search_words" VALUES('lumen.example.com',21);
INSERT INTO "search_words" VALUES('fiala',22);
INSERT INTO "search_words" VALUES('jonas',22);
INSERT INTO "search_words" VALUES('jonas.fiala@lumen.example.com',22);
INSERT INTO "search_words" VALUES('lumen.example.com',22);
INSERT INTO "search_words" VALUES('jonas',23);
INSERT INTO "search_words" VALUES('jonas.okafor@lumen.example.com',23);
INSERT INTO "search_words" VALUES('lumen.example.com',23);
INSERT INTO "search_words" VALUES('okafor',23);
INSERT INTO "search_words" VALUES('berg',24);
INSERT INTO "search_words" VALUES('lumen.example.com',24);
INSERT INTO "search_words" VALUES('mira',24);
INSERT INTO "search_words" VALUES('mira.berg@lumen.example.com',24);
INSERT INTO "search_words" VALUES('example.com',25);
INSERT INTO "search_words" VALUES('lubica',25);
INSERT INTO "search_words" VALUES('lubica.stastna@example.com',25);
INSERT INTO "search_words" VALUES('stastna',25);
INSERT INTO "search_words" VALUES('costa',26);
INSERT INTO "search_words" VALUES('lumen.example.com',26);
INSERT INTO "search_words" VALUES('mira',26);
INSERT INTO "search_words" VALUES('mira.costa@lumen.example.com',26);
INSERT INTO "search_words" VALUES('fiala',27);
INSERT INTO "search_words" VALUES('lumen.example.com',27);
INSERT INTO "search_words" VALUES('mira',27);
INSERT INTO "search_words" VALUES('mira.fiala@lumen.example.com',27);
INSERT INTO "search_words" VALUES('lumen.example.com',28);
INSERT INTO "search_words" VALUES('mira',28);
INSERT INTO "search_words" VALUES('mira.okafor@lumen.example.com',28);
INSERT INTO "search_words" VALUES('okafor',28);
INSERT INTO "search_words" VALUES('berg',29);
INSERT INTO "search_words" VALUES('lumen.example.com',29);
INSERT INTO "search_words" VALUES('noor',29);
INSERT INTO "search_words" VALUES('noor.berg@lumen.example.com',29);
INSERT INTO "search_words" VALUES('costa',30);
INSERT INTO "search_words" VALUES('lumen.example.com',30);
INSERT INTO "search_words" VALUES('noor',30);
INSERT INTO "search_words" VALUES('noor.costa@lumen.example.com',30);
INSERT INTO "search_words" VALUES('fiala',31);
INSERT INTO "search_words" VALUES('lumen.example.com',31);
INSERT INTO "search_words" VALUES('noor',31);
INSERT INTO "search_words" VALUES('noor.fiala@lumen.example.com',31);
INSERT INTO "search_words" VALUES('lumen.example.com',32);
INSERT INTO "search_words" VALUES('noor',32);
INSERT INTO "search_words" VALUES('noor.okafor@lumen.example.com',32);
INSERT INTO "search_words" VALUES('okafor',32);
INSERT INTO "search_words" VALUES('berg',33);
INSERT INTO "search_words" VALUES('lumen.example.com',33);
INSERT INTO "search_words" VALUES('simon',33);
INSERT INTO "search_words" VALUES('simon.berg@lumen.example.com',33);
INSERT INTO "search_words" VALUES('costa',34);
INSERT INTO "search_words" VALUES('lumen.example.com',34);
INSERT INTO "search_words" VALUES('simon',34);
INSERT INTO "search_words" VALUES('simon.costa@lumen.example.com',34);
INSERT INTO "search_words" VALUES('example.com',35);
INSERT INTO "search_words" VALUES('gross',35);
INSERT INTO "search_words" VALUES('jurgen',35);
INSERT INTO "search_words" VALUES('jurgen.gross@example.com',35);
INSERT INTO "search_words" VALUES('fiala',36);
INSERT INTO "search_words" VALUES('lumen.example.com',36);
INSERT INTO "search_words" VALUES('simon',36);
INSERT INTO "search_words" VALUES('simon.fiala@lumen.example.com',36);
INSERT INTO "search_words" VALUES('lumen.example.com',37);
INSERT INTO "search_words" VALUES('okafor',37);
INSERT INTO "search_words" VALUES('simon',37);
INSERT INTO "search_words" VALUES('simon.okafor@lumen.example.com',37);
INSERT INTO "search_words" VALUES('example.com',38);
INSERT INTO "search_words" VALUES('halas',38);
INSERT INTO "search_words" VALUES('viktor',38);
INSERT INTO "search_words" VALUES('viktor.halas@example.com',38);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'nh0n5cdnqgi9w8gj0p7bd5r9qto3dyzs','accepted',5,3,NULL,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(2,1,3,0,'bl9yia7tgyzcjt12ffpqfnszj4dygasu','accepted',6,4,NULL,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(3,1,3,0,'5zjt5qh7d004bknu1psuzyn4u3wm4yuq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(4,1,3,0,'de4p0wblp9lbpm392deuu8hrqfn6wrxh','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(5,2,3,0,'d5gu5l6m1s9nfviw7blcrq7jrdlianik','accepted',8,6,NULL,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(6,2,3,0,'zx14764l3wnqfir7pjh4aaf6c04xv2cr','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(7,2,3,0,'mpdg7p6xs0qjkyu1ha4uczms9uzvmeaz','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(8,3,3,0,'em1suqp07790lfjph2a3vgh2d39lrsqo','accepted',5,8,1,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000','2025-09-17 06:37:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(9,3,3,0,'8kw29cytcmbm77cj374fq1bb5k4xv67g','accepted',6,9,2,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000','2026-02-03 07:20:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(10,3,3,0,'77852tv001vxfr82y5m5fjr0dlkprhg1','created',NULL,NULL,3,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,'For Grandpa','2026-09-06 04:55:00.000000','2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL);
INSERT INTO "seats" VALUES(11,3,3,0,'pjp53cu394rspuhskoz1xy23j6148ov9','created',NULL,NULL,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(12,4,3,0,'zjk6qlu8erukxnqovfvfr8dyw6u9vbnq','canceled',11,13,NULL,'2026-12-11 04:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "seats" VALUES(13,4,3,0,'y6cw3dcxa9yh74g7evbdlmbqvwagroiz','accepted',13,15,NULL,'2026-12-15 06:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(14,4,3,0,'5dbs66kbmmqg2vg7bwqdyh5dhomd9jg6','accepted',14,16,NULL,'2026-12-19 04:03:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(15,4,3,0,'4vf6k907lcf7frmfyer659al8j9nmupd','accepted',15,17,NULL,'2026-12-22 05:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(16,4,3,0,'dw5cowkenfe74k961w0h3bj67ii0tmq3','accepted',16,19,NULL,'2026-12-26 08:22:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(17,4,3,0,'fcv3xmavuczgyobs4r6z4sybtxalqq7m','accepted',17,20,NULL,'2026-12-29 05:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(18,4,3,0,'dl1opm31ran01r2qy5dz8lo316cymdu3','accepted',18,21,NULL,'2027-01-02 07:41:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(19,4,3,0,'l9cca3zooji83oahis8hqn640qs9249x','accepted',19,22,NULL,'2027-01-05 04:32:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(20,4,3,0,'t8q1sf09sezdhq5gr9l64znq9ejt6kec','accepted',21,24,NULL,'2027-01-12 08:51:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(21,4,3,0,'ryjti1pslcs55o631zca2ohumewvy141','accepted',22,25,NULL,'2027-01-16 06:19:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(22,4,3,0,'srp0a3585d7sy0kff77gvqklyjrgjkjo','accepted',23,26,NULL,'2027-01-19 08:10:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(23,4,3,0,'iap90281wig2d1obg603l8aaooyrfmms','accepted',24,27,NULL,'2027-01-23 05:38:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(24,4,3,0,'ytz60vuejkyqil7l1ysjfyh3an2q0mui','accepted',26,29,NULL,'2027-01-26 07:29:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(25,4,3,0,'o2lybfelyc6vx5waezgaogp3w30m09nn','accepted',27,30,NULL,'2027-01-30 04:57:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(26,4,3,0,'2hnocmqg9tlorpsjecpk5cpmzwton0xy','accepted',28,31,NULL,'2027-02-02 06:48:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(27,4,3,0,'mjkdm45xn9ky7vowsewao5p7vu03sm52','accepted',30,34,NULL,'2027-02-09 06:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(28,4,3,0,'p8fnj1vy7v8fupq7g5r55bxc7hhlt424','accepted',31,35,NULL,'2027-02-13 08:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(29,4,3,0,'k7jpaku56z16x345h1zrzwylizb2g8in','accepted',32,36,NULL,'2027-02-16 05:26:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(30,4,3,0,'6lqriv78tbksbvsdawd3ees361eu0qxi','accepted',33,37,NULL,'2027-02-20 07:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(31,4,3,0,'5uejf44fa8xbar53iseapueo93suuosi','accepted',34,38,NULL,'2027-02-23 04:45:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(32,4,3,0,'def2x8pph3at7z0m2fu4d0sg9oyy8lou','accepted',36,40,NULL,'2027-02-27 07:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(33,4,3,0,'tlxzdujs8sjjfpgbjkkziw6th0ygmxho','accepted',37,41,NULL,'2027-03-02 04:04:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(34,4,3,0,'7lqfrghrkr3nxg4xdu7vupy4a0iarry7','created',NULL,NULL,NULL,NULL,0,'iris.moreau@lumen.example.com','Iris Moreau','iris.moreau@lumen.example.com iris moreau','Welcome to the team!','2027-03-07 07:09:00.000000',0,'2027-03-14 07:09:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(35,4,3,0,'vay2emoxgyq0hcj1q1jhlnl2ofik5mom','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(36,4,3,0,'tu2c5d7yuuyl6ajoic77fah8aih3csmz','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(37,4,3,0,'s0lc8uspqt80gmafh9m2q81ywbn1h570','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(38,4,3,0,'s4xklkzkgpc557kvtpaad2dki89x7mq8','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(39,4,3,0,'3911f4jadc4v1fc4o25ul3wwyd88602n','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(40,4,4,0,'se3bb6zze5j5zim03v4emoojeh2vuzph','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(41,4,4,0,'q35h8goccypv6koqqhlhjaf8ntt5dsvg','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(42,4,4,0,'6569d7z9gicr7bsftiicmn0rblr3t1wk','accepted',29,32,NULL,'2027-02-06 04:16:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(43,4,4,0,'f6wljqsy35458nqqoba32yqfxljpclfp','accepted',20,23,NULL,'2027-01-09 07:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(44,4,4,0,'lva8cmpapc11c12w7wri49ra9bvg3rc6','accepted',12,14,NULL,'2026-12-12 04:44:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(45,5,3,1,'99wk0ncu1r5oy8nlis62me1eeubecrwu','accepted',35,39,NULL,'2027-02-26 06:36:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(46,5,3,1,'o1qguecupk9bgawq2z484g2zwdtfa4yd','created',NULL,NULL,NULL,NULL,0,'tomas@example.com','Tomáš Novák','tomas@example.com tomas novak','A month of reading, on me.','2027-03-09 08:23:00.000000',0,'2027-03-16 08:23:00.000000',NULL,'2027-01-24 06:15:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(47,5,3,1,'gfegtyjuazqpoks1wbjirgzpleicvjhd','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(48,6,3,0,'trxy9ztkzb6574b0ovhw84zbs4i3zc76','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(49,4,3,0,'5y6vwtmffcdt0djhc350xe6u47c0va9p','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(50,4,3,0,'nf726mxwa06echbu6rsl9q3rt3053a6c','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(51,4,3,0,'9y5kgawm518e5n8iexuvz9mngku10ute','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(52,7,3,0,'tzh4hlz8fl9q71ljbkstiwapb4cr8fbl','accepted',8,43,5,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000','2026-04-04 04:20:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(53,7,3,0,'0ys2wlpqjnb3jq48o2z8exmzp78m7q7i','created',NULL,NULL,6,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(54,7,3,0,'52mzdd3iquy0pfme4wqygbk6q4hio16h','created',NULL,NULL,7,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "second_factors" VALUES(4,'PEDW4POWI6GCFDJYKF333KILSFAA4K4M',60155640,'["050227676e12f823dd08ab1efb7411a9aefc0841d5ebc9ecab520428a8711115", "cf2435a6f87426f6cf276a416c792d440dccce05ab9a5061cfe21c4eb20a3874", "004d307460757e36762a3cef4c5523b4fec9af331bb727ec0932184ee8be6085", "d3e6258058098b55307515bb9f7631ffc43cebcdccf2691380ce5ff72c64cfd9", "f95a8ee25b5c6e1d4c062e4b5a9e03181e79f6cd97cf02aec7cd9baba922ad94", "f3984d4b1d9ce06ddf3f543a0e6631063095eb88cfbb2d6f4ac4a445839ea90d", "78de02fcbb9d670d2660c7f0a92788ecd66d0343ebcd8ca1c936d17d88566b04", "2c826353c99ef7e78ab49041a795c67be8e57d3c851104749e31dba7769922b6", "193b1a677d0ce3b56e888dd7ff847f15150085c40b42846f4ef393866e116ae3", "31d922792dfeaf3e769961c4355558a31117be066f1f6cce794f74199987ec97"]');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
INSERT INTO "strikes" VALUES(1,'9473af9581684ff9f2f199044382096bc806a95be1a90789771e5fae126e8095','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(2,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(3,'2ebadfcff206c22626348458c42a502bbacb8d43e19cdf25eba45e031587f3ab','2027-03-10 09:15:00.000000');
CREATE TABLE subscription_types (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code), 
	CONSTRAINT ck_subscription_types_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'[]');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year"]');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',13000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',22000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]');
CREATE TABLE subscriptions (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT ck_subscriptions_extension CHECK (queued_by IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscriptions" VALUES(1,1,1,'regular',1,'2025-07-18 09:00:00.000000','2025-08-18 09:00:00.000000',NULL,NULL,NULL,'1 month','2025-07-18 09:00:00.000000');
INSERT INTO "subscriptions" VALUES(2,1,5,'regular',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,'1 year','2025-09-16 06:00:00.000000');
INSERT INTO "subscriptions" VALUES(3,5,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2025-09-17 06:37:00.000000');
INSERT INTO "subscriptions" VALUES(4,6,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-02-03 07:20:00.000000');
INSERT INTO "subscriptions" VALUES(5,7,7,'regular',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,'1 year','2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(6,8,3,'family',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(7,1,5,'regular',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,'extend_family','1 year','2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(8,5,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(9,6,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(10,9,2,'regular',1,'2026-11-10 05:00:00.000000','2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(11,10,2,'regular',1,'2026-11-10 05:00:00.000000','2026-11-15 08:05:00.000000','2026-11-15 08:05:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(12,2,8,'regular',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,'1 year','2026-12-10 08:30:00.000000');
INSERT INTO "subscriptions" VALUES(13,11,3,'family',1,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,'2026-12-11 04:07:00.000000');
INSERT INTO "subscriptions" VALUES(14,12,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-12 04:44:00.000000');
INSERT INTO "subscriptions" VALUES(15,13,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-15 06:35:00.000000');
INSERT INTO "subscriptions" VALUES(16,14,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-19 04:03:00.000000');
INSERT INTO "subscriptions" VALUES(17,15,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-22 05:54:00.000000');
INSERT INTO "subscriptions" VALUES(18,3,1,'gift',1,'2026-12-25 07:45:00.000000','2027-01-25 07:45:00.000000',NULL,'2026-12-25 07:45:00.000000',NULL,'1 month','2026-12-25 07:45:00.000000');
INSERT INTO "subscriptions" VALUES(19,16,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-26 08:22:00.000000');
INSERT INTO "subscriptions" VALUES(20,17,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-29 05:13:00.000000');
INSERT INTO "subscriptions" VALUES(21,18,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-02 07:41:00.000000');
INSERT INTO "subscriptions" VALUES(22,19,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-05 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(23,20,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-09 07:00:00.000000');
INSERT INTO "subscriptions" VALUES(24,21,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-12 08:51:00.000000');
INSERT INTO "subscriptions" VALUES(25,22,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-16 06:19:00.000000');
INSERT INTO "subscriptions" VALUES(26,23,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-19 08:10:00.000000');
INSERT INTO "subscriptions" VALUES(27,24,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-23 05:38:00.000000');
INSERT INTO "subscriptions" VALUES(28,25,9,'regular',1,'2027-01-24 06:15:00.000000','2028-01-24 06:15:00.000000',NULL,NULL,NULL,'1 year','2027-01-24 06:15:00.000000');
INSERT INTO "subscriptions" VALUES(29,26,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-26 07:29:00.000000');
INSERT INTO "subscriptions" VALUES(30,27,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-30 04:57:00.000000');
INSERT INTO "subscriptions" VALUES(31,28,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-02 06:48:00.000000');
INSERT INTO "subscriptions" VALUES(32,29,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-06 04:16:00.000000');
INSERT INTO "subscriptions" VALUES(33,9,6,'upgrade',1,'2027-02-08 05:30:00.000000','2028-02-08 05:30:00.000000',NULL,NULL,NULL,'1 year','2027-02-08 05:30:00.000000');
INSERT INTO "subscriptions" VALUES(34,30,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-09 06:07:00.000000');
INSERT INTO "subscriptions" VALUES(35,31,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-13 08:35:00.000000');
INSERT INTO "subscriptions" VALUES(36,32,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-16 05:26:00.000000');
INSERT INTO "subscriptions" VALUES(37,33,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-20 07:54:00.000000');
INSERT INTO "subscriptions" VALUES(38,34,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-23 04:45:00.000000');
INSERT INTO "subscriptions" VALUES(39,35,3,'family',0,'2027-02-26 06:36:00.000000','2027-03-28 05:36:00.000000',NULL,NULL,NULL,NULL,'2027-02-26 06:36:00.000000');
INSERT INTO "subscriptions" VALUES(40,36,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-27 07:13:00.000000');
INSERT INTO "subscriptions" VALUES(41,37,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-03-02 04:04:00.000000');
INSERT INTO "subscriptions" VALUES(42,7,7,'regular',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,'extend_family','1 year','2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(43,8,3,'family',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2027-03-06 06:32:00.000000');
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,5,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,1,7,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(4,3,12,'{"counts": {"3": 30, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,1,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,4,28,'{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,5,33,'{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,2,42,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
INSERT INTO "uploads" VALUES(1,'gift_subscription_coupon_attachment','card.pdf','application/pdf',X'255044462D');
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('bb3267f98f71d77659b9d96e1cfcd18f8df716cc8e1da6ac07eff43c0ab329c0',1,'2028-03-09 09:00:00.000000',0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'9c8148d93b7d40c8a770c0fb101f69f6','hana@example.com','$argon2id$v=19$m=65536,t=3,p=4$SPyKxtHj5RiaIHQWw7pHFg$xmlGplnXUQSCEdtUA7qz3IB2XS/jokabvAZyAQ1T1vU',NULL,'Hana','Nováková','hana@example.com hana novakova',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(2,'b2e4f69c289b45e7ab81fda09d0b0415','office@lumen.example.com','$argon2id$v=19$m=65536,t=3,p=4$SPyKxtHj5RiaIHQWw7pHFg$xmlGplnXUQSCEdtUA7qz3IB2XS/jokabvAZyAQ1T1vU',NULL,'Marek','Lindner','office@lumen.example.com marek lindner',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(3,'d1c3c94baabc490fb059c2ea1d7ba71a','tomas@example.com','$argon2id$v=19$m=65536,t=3,p=4$SPyKxtHj5RiaIHQWw7pHFg$xmlGplnXUQSCEdtUA7qz3IB2XS/jokabvAZyAQ1T1vU',NULL,'Tomáš','Novák','tomas@example.com tomas novak',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(4,'518775b48b6647cc940257b4b2c67f40','staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$SPyKxtHj5RiaIHQWw7pHFg$xmlGplnXUQSCEdtUA7qz3IB2XS/jokabvAZyAQ1T1vU',NULL,'Sára','Weiss','staff@example.com sara weiss',NULL,'admin','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(5,'b86ffe9cd4694766818287d9e060ca2a','peter.novak@example.com',NULL,NULL,'Peter','Novák','peter.novak@example.com peter novak',NULL,NULL,'demo','2025-09-17 06:37:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(6,'c0da558e0d184b848cdf7d7bbb782ea6','eliska.novakova@example.com',NULL,NULL,'Eliška','Nováková','eliska.novakova@example.com eliska novakova',NULL,NULL,'demo','2026-02-03 07:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(7,'251b52f9a94a47c9abee16ff8ff4601c','ingrid.sand@example.com',NULL,NULL,'Ingrid','Sand','ingrid.sand@example.com ingrid sand',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(8,'10d3c5e68f85400fb273f0dde88fe233','pavel.hora@example.com',NULL,NULL,'Pavel','Hora','pavel.hora@example.com pavel hora',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(9,'98a959da561340b2a54a46fb30c19638','amara.diallo@example.com',NULL,NULL,'Amara','Diallo','amara.diallo@example.com amara diallo',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(10,'a3595179eb7a40779de7a55e5fec29c4','10@erased.invalid',NULL,NULL,NULL,NULL,'',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,'2026-11-30 07:20:00.000000',0);
INSERT INTO "users" VALUES(11,'3f321403dd474a89bc40b6ed837568ae','luca.marin@lumen.example.com',NULL,NULL,'Luca','Marin','luca.marin@lumen.example.com luca marin',NULL,NULL,'demo','2026-12-11 04:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(12,'06c8e0b1e88b4f08bc537fcf63daf3e7','alex.berg@lumen.example.com',NULL,NULL,'Alex','Berg','alex.berg@lumen.example.com alex berg',NULL,NULL,'demo','2026-12-12 04:44:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(13,'d6900172975b4a3288ea6871a36b932f','alex.costa@lumen.example.com',NULL,NULL,'Alex','Costa','alex.costa@lumen.example.com alex costa',NULL,NULL,'demo','2026-12-15 06:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(14,'57587c044fb74cc2b22fda169e768b4a','alex.fiala@lumen.example.com',NULL,NULL,'Alex','Fiala','alex.fiala@lumen.example.com alex fiala',NULL,NULL,'demo','2026-12-19 04:03:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(15,'876b62fcc67c4164a6576713fcd2b540','alex.okafor@lumen.example.com',NULL,NULL,'Alex','Okafor','alex.okafor@lumen.example.com alex okafor',NULL,NULL,'demo','2026-12-22 05:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(16,'c9d48a8d41b14a9391d0fb5714144b81','dominika.berg@lumen.example.com',NULL,NULL,'Dominika','Berg','dominika.berg@lumen.example.com dominika berg',NULL,NULL,'demo','2026-12-26 08:22:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(17,'d878cd2fb1ac49a8a1c8ac91780b5471','dominika.costa@lumen.example.com',NULL,NULL,'Dominika','Costa','dominika.costa@lumen.example.com dominika costa',NULL,NULL,'demo','2026-12-29 05:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(18,'7fd923b90ddf4d1496075a529b5194ba','dominika.fiala@lumen.example.com',NULL,NULL,'Dominika','Fiala','dominika.fiala@lumen.example.com dominika fiala',NULL,NULL,'demo','2027-01-02 07:41:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(19,'ac221a80e9ff412c967a7d804d6490b1','dominika.okafor@lumen.example.com',NULL,NULL,'Dominika','Okafor','dominika.okafor@lumen.example.com dominika okafor',NULL,NULL,'demo','2027-01-05 04:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(20,'9496df6609be4302aae538f601c42221','jonas.berg@lumen.example.com',NULL,NULL,'Jonas','Berg','jonas.berg@lumen.example.com jonas berg',NULL,NULL,'demo','2027-01-09 07:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(21,'6e1f5b5d3c134f4fa99f23ab72a99373','jonas.costa@lumen.example.com',NULL,NULL,'Jonas','Costa','jonas.costa@lumen.example.com jonas costa',NULL,NULL,'demo','2027-01-12 08:51:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(22,'2c55ce7efe8a47bf8c2a8fc6c3686188','jonas.fiala@lumen.example.com',NULL,NULL,'Jonas','Fiala','jonas.fiala@lumen.example.com jonas fiala',NULL,NULL,'demo','2027-01-16 06:19:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(23,'9d344d99be45418cb055ee68f826169d','jonas.okafor@lumen.example.com',NULL,NULL,'Jonas','Okafor','jonas.okafor@lumen.example.com jonas okafor',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(24,'ea3bda54e4034e3aa4dfac0e8b7f50ad','mira.berg@lumen.example.com',NULL,NULL,'Mira','Berg','mira.berg@lumen.example.com mira berg',NULL,NULL,'demo','2027-01-23 05:38:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(25,'b68063c4187b47c9ae4f71b4d99cf395','lubica.stastna@example.com',NULL,NULL,'Ľubica','Šťastná','lubica.stastna@example.com lubica stastna',NULL,NULL,'demo','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(26,'aea172ad14dd43eb824ed2b64895983c','mira.costa@lumen.example.com',NULL,NULL,'Mira','Costa','mira.costa@lumen.example.com mira costa',NULL,NULL,'demo','2027-01-26 07:29:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(27,'9058df63308f4d958abae9be77a51af8','mira.fiala@lumen.example.com',NULL,NULL,'Mira','Fiala','mira.fiala@lumen.example.com mira fiala',NULL,NULL,'demo','2027-01-30 04:57:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(28,'e5a1aa2dfbc24e93919c7a5f0376b131','mira.okafor@lumen.example.com',NULL,NULL,'Mira','Okafor','mira.okafor@lumen.example.com mira okafor',NULL,NULL,'demo','2027-02-02 06:48:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(29,'d49a22d328564b76b343a7a928be79bb','noor.berg@lumen.example.com',NULL,NULL,'Noor','Berg','noor.berg@lumen.example.com noor berg',NULL,NULL,'demo','2027-02-06 04:16:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(30,'ae3541a071694b4e8d509c37acb8132d','noor.costa@lumen.example.com',NULL,NULL,'Noor','Costa','noor.costa@lumen.example.com noor costa',NULL,NULL,'demo','2027-02-09 06:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(31,'6472b6dd610e4b4296cb654818bb014d','noor.fiala@lumen.example.com',NULL,NULL,'Noor','Fiala','noor.fiala@lumen.example.com noor fiala',NULL,NULL,'demo','2027-02-13 08:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(32,'1a557784f9ad43dd9c0674eb2e268c5d','noor.okafor@lumen.example.com',NULL,NULL,'Noor','Okafor','noor.okafor@lumen.example.com noor okafor',NULL,NULL,'demo','2027-02-16 05:26:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(33,'0ed59f2aeb7b48aaa084f3f95f6e414c','simon.berg@lumen.example.com',NULL,NULL,'Šimon','Berg','simon.berg@lumen.example.com simon berg',NULL,NULL,'demo','2027-02-20 07:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(34,'516c07a7be6449c6a6c37370b255491d','simon.costa@lumen.example.com',NULL,NULL,'Šimon','Costa','simon.costa@lumen.example.com simon costa',NULL,NULL,'demo','2027-02-23 04:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(35,'b71d1f9e114e4b14870fc9dadf5a139f','jurgen.gross@example.com',NULL,NULL,'Jürgen','Groß','jurgen.gross@example.com jurgen gross',NULL,NULL,'demo','2027-02-26 06:36:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(36,'270ce1f0dcd3476eb35cf56c9491cadd','simon.fiala@lumen.example.com',NULL,NULL,'Šimon','Fiala','simon.fiala@lumen.example.com simon fiala',NULL,NULL,'demo','2027-02-27 07:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(37,'d230732f283f43558e20898eeb668c04','simon.okafor@lumen.example.com',NULL,NULL,'Šimon','Okafor','simon.okafor@lumen.example.com simon okafor',NULL,NULL,'demo','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(38,'506a86663ffe41e1a7395e3b3220f724','viktor.halas@example.com',NULL,NULL,'Viktor','Halas','viktor.halas@example.com viktor halas',NULL,NULL,'demo','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "webhook_calls" VALUES(1,1,'payment.created','{"id": 15, "variable_symbol": "6696134474", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/xkyiv10784z3n9kf35qr9s6uqb10ilrv"}',NULL,'jllgyh4zl1qj65dzvm6nuox9ubvc4lwg','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(2,1,'payment.paid','{"id": 15, "variable_symbol": "6696134474", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/xkyiv10784z3n9kf35qr9s6uqb10ilrv"}',NULL,'i53x4g8ivomlyv2wwnldj9n4rh5ovkra','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(3,1,'payment.created','{"id": 16, "variable_symbol": "2629606987", "user_id": 38, "email": "viktor.halas@example.com", "amount": "648.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/9kvrqe9c2hwvz38l08lts0f8grc2dxnp"}',NULL,'4d4nuzeehrnq6k47gpintu4jxixf5zm6','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
INSERT INTO "webhook_endpoints" VALUES(1,'https://newsroom.example.com/portal-events','whsec_og6jxtEUfceIrG1G1rtPwf/DuW48+qTQat482d3UxHM=','["payment"]',0,0,NULL);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE INDEX ix_seats_term_id_status ON seats (term_id, status);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
COMMIT;
